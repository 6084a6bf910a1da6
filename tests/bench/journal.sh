#!/usr/bin/env bash
# A journal of a million units: a look-up, a new record, and the memory of an export.
set -eu -o pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
cd "$folder"
cp "$root/tests/fixtures/station/ssd1680.xml" panel.xml
cp "$root/tests/fixtures/job/minimal.xml" job.xml

# Copies of one true record, under serials in no order.
wfprog -p sim:chip=ssd1680 station job.xml --journal line.db --yes --serial first >/dev/null 2>&1
sqlite3 line.db "PRAGMA cache_size = -300000;
	WITH RECURSIVE n(i) AS (SELECT 2 UNION ALL SELECT i + 1 FROM n WHERE i < 1000000)
	INSERT INTO units SELECT i, run, printf('WF-%07d', i * 7919 % 1000003), simulated, attempt,
		iif(i > 990000, '2100-01-01T00:00:00.000Z', time), result, panel, burnt, cause, reason,
		exit_code, vcom_volts, readings, temperature_c, user_id, seconds, steps, fixture, adapter,
		image, options_before, part_burnt FROM n, units WHERE id = 1"

python3 - <<'END'
import os
import statistics
import subprocess
import time


def run(*words):
    start = time.perf_counter()
    subprocess.run(["wfprog", *words], check=True, stdout=subprocess.DEVNULL)
    return (time.perf_counter() - start) * 1000


def peak_mb(*words):
    """The last high-water mark seen, so that Python's own memory before exec does not count."""
    child = subprocess.Popen(["wfprog", "journal", "line.db", *words], stdout=subprocess.DEVNULL)
    peak = 0
    while child.poll() is None:
        with open(f"/proc/{child.pid}/status") as status:
            peak = next((int(l.split()[1]) for l in status if l.startswith("VmHWM")), peak)
        time.sleep(0.005)
    assert child.returncode == 0
    return peak / 1024


start_up = statistics.median(run("--version") for _ in range(50))
look_up = statistics.median(
    run("journal", "line.db", "--serial", f"WF-{i * 7919 % 1000003:07d}")
    for i in range(2, 1000000, 20000))
print(f"look-up among a million: {look_up - start_up:.1f} ms (under 10 ms),"
      f" after {start_up:.1f} ms to start wfprog")

# A unit whose serial is not in the table is begun and ended in the journal, and uses no panel.
with open("none.csv", "w") as table:
    table.write("serial,vcom\nnone,-1\n")
with open("none.xml", "w") as job:
    job.write('<job format="1" waveforms="panel.xml" stop-after="1000">'
              '<vcom source="csv" file="none.csv"/></job>')
start = time.perf_counter()
units = subprocess.run(
    "wfprog -p sim:chip=ssd1680 station none.xml --journal line.db --yes --json".split(),
    input="".join(f"WF-{i:07d}b\n" for i in range(0, 1000000, 2000)).encode(),
    capture_output=True).stdout.count(b"\n")
assert units == 500
print(f"new record, synced twice: {(time.perf_counter() - start) * 1000 / units:.1f} ms (under 10 ms)")

for form in "csv", "json":
    few, many = peak_mb("--format", form, "--since", "2100-01-01"), peak_mb("--format", form)
    print(f"{form} export's memory: {many:.1f} MB for a million, {few:.1f} MB for 10,000 (constant)")
print(f"statistics of a million: {run('journal', 'line.db', '--stats') / 1000:.1f} s (no target)")
print(f"journal size: {os.path.getsize('line.db') / 1e6:.0f} bytes a unit (no target)")
END
