# shellcheck shell=bash
# What tests and benchmarks run in. Source it from the top of the project.
export WF_ROOT=$PWD WF_BUILD=${WF_BUILD:-$PWD/build}
export PATH=$WF_BUILD:$PATH
# A libusb with no devices, so that no test can reach a real adapter.
export LD_LIBRARY_PATH=$WF_BUILD/tests/usb/empty${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH}
if [ -n "${WF_CORPUS:-}" ] && [ -d "$WF_CORPUS" ]; then
	WF_CORPUS=$(cd "$WF_CORPUS" && pwd)
else
	unset WF_CORPUS
fi
