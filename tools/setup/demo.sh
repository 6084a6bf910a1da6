#!/usr/bin/env bash
# demo.sh BUILD: the main job on the simulator. All that it makes is left in BUILD/demo.
set -euo pipefail
PATH=$(cd "$1" && pwd):$PATH
folder=$1/demo
rm -rf "$folder"
mkdir "$folder"
cp waveforms/ZJY128296-029EAAMFGN.xml "$folder/panel.xml"
cd "$folder"

say() {
	printf '\n# %s\n' "$1"
}

run() {
	echo "\$ $*"
	"$@"
}

say 'A LUT as a driver would hold it, into XML'
run wf export panel.xml --waveform fast --temp 25 --format hex -o lut.hex
run wf import lut.hex --chip ssd1680 --kind partial -o fast.xml
run wf show fast.xml

say 'What it will do'
run wf check fast.xml
run wf model fast.xml --panel ZJY128296-029EAAMFGN
run wf plot panel.xml --waveform full --temp 25 -o plot.png
run wf plot panel.xml --view bands -o bands.png

say 'Every temperature band into the OTP of a simulated panel'
run wf build panel.xml -o otp.bin
run wfprog -p sim:chip=ssd1680,state=chip.sim otp program panel.xml --yes
run wfprog -p sim:chip=ssd1680,state=chip.sim otp verify panel.xml

say 'A few units on a simulated factory line'
cat >job.xml <<'JOB'
<job format="1" waveforms="panel.xml">
  <vcom source="sense" min="-2.5" max="-0.5"/>
</job>
JOB
seq -f DEMO-%g 3 | run wfprog -p sim:chip=ssd1680,vcom=-1.3 station job.xml --journal line.db --yes
run wfprog journal line.db --stats

say "Done. Look at $folder/plot.png and bands.png beside it."
