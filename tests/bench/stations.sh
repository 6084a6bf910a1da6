#!/usr/bin/env bash
# 32 stations on one PostgreSQL journal of a million units: the time of a claim and a record.
set -eu -o pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)
# shellcheck source=tests/postgres_lib.sh
. "$root/tests/postgres_lib.sh"
server_create 'max_wal_size = 4GB'
cd "$PG_FOLDER"
cp "$root/tests/fixtures/station/ssd1680.xml" panel.xml
printf 'serial,vcom\nWF-1,-1.2\n' >vcom.csv
cat >job.xml <<'END'
<job format="1" waveforms="panel.xml">
  <vcom source="csv" file="vcom.csv"/>
  <user-id template="{number:4}"/>
</job>
END

# Copies of one true record, under serials in no order.
wfprog -p sim:chip=ssd1680 station job.xml --journal "$PG_ADDRESS" --yes --serial WF-1 >/dev/null 2>&1
same='run, simulated, attempt, time, result, panel, burnt, exit_code, vcom_volts, temperature_c,
	seconds, steps, fixture, adapter, image, options_before'
server_sql "INSERT INTO units (serial, user_id, $same)
	SELECT 'WF-' || n, upper(lpad(to_hex(n), 8, '0')) || '000000000000', $same
	FROM units, (SELECT 2 * (i * 7919::bigint % 1000003) AS n FROM generate_series(2, 1000000) i) s"
server_sql 'VACUUM ANALYZE'
server_sql CHECKPOINT

# A serial that is not in the VCOM table is claimed, with its user ID, and recorded, and uses no
# panel. The time is from its scan to its verdict: two commits, each synced, and the station's own.
python3 - "$PG_ADDRESS" <<'END'
import random
import statistics
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor

STATIONS = 32
stations = [subprocess.Popen(
    ["wfprog", "-p", "sim:chip=ssd1680", "station", "job.xml", "--journal", sys.argv[1], "--yes",
     "--json", "--station", f"S{n}"], stdin=subprocess.PIPE, stdout=subprocess.PIPE,
    stderr=subprocess.DEVNULL, text=True, bufsize=1) for n in range(STATIONS)]
numbers = random.Random(1).sample(range(3, 2000000, 2), 10000)


def shift(station, units, pause):
    times = []
    for _ in range(units):
        time.sleep(random.uniform(0, 2 * pause))
        start = time.perf_counter()
        print(f"WF-{numbers.pop()}", file=station.stdin)
        assert '"bad-serial"' in station.stdout.readline()
        times.append((time.perf_counter() - start) * 1000)
    return times


def line(units, pause):
    start = time.perf_counter()
    with ThreadPoolExecutor(STATIONS) as pool:
        times = sorted(sum(pool.map(lambda station: shift(station, units, pause), stations), []))
    return (f"median {statistics.median(times):.1f} ms, 99th percentile"
            f" {times[len(times) * 99 // 100]:.1f} ms, {len(times) / (time.perf_counter() - start):.0f}"
            " units a second")


line(2, 0)
print(f"a unit a second at each of {STATIONS} stations: {line(15, 1)} (median under 10 ms)")
print(f"with no pause at all: {line(50, 0)} (no target)")
for station in stations:
    station.communicate()
END
echo "journal size: $(server_sql "SELECT pg_total_relation_size('units') / 1000000") bytes a unit (no target)"
