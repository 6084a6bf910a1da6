"""careless_operator.py CHIP JOURNAL SEED TURNS: a shift of swaps, rescans, kills and power cuts.

It drives wfprog with job.xml, and judges by the simulated panels' own state files:
no serial or user ID passes on two panels, every pass has the right OTP, no panel is called scrap,
and once the operator takes care every panel passes. The operator is careless but honest, and
confirms a serial only for the panel that was burnt under it.
"""
import json
import random
import subprocess
import sys

chip, journal, seed, turns = sys.argv[1], sys.argv[2], int(sys.argv[3]), int(sys.argv[4])
chance = random.Random(seed)
# Few values, so that panels often have the same content. Some codes' bits include others'.
VOLTS = -1.2, -1.5, -1.55
log = []


def wfprog(*words):
    done = subprocess.run(["wfprog", *words, "--json"], capture_output=True, text=True, timeout=120)
    log.append(f"{' '.join(words)}: exit {done.returncode} {done.stdout[:420]}")
    return json.loads(done.stdout) if done.stdout else None


def require(truth, complaint):
    if not truth:
        sys.exit(f"seed {seed}: {complaint}\n" + "\n".join(log[-12:]))


def station(state, volts, serial, fault="", more=(), into=journal):
    return wfprog("-p", f"sim:chip={chip},state={state},vcom={volts}{fault}", "station", "job.xml",
                  "--journal", into, "--yes", "--serial", serial, *more)


def read(state):
    with open(state) as file:
        return json.load(file)


def cells(state):
    return [read(state).get(key) for key in ("otp", "vcom_cells", "options")]


class Panel:
    def __init__(self, number):
        self.state, self.volts = f"panel{seed}-{number}", chance.choice(VOLTS)
        self.serial, self.passed = f"S{seed}-{1000 * seed + number}", False


# What an undisturbed burn gives, on a journal of its own.
right = {}
for number, volts in enumerate(VOLTS):
    station(f"right{seed}{volts}", volts, f"R{number}", into=f"right{seed}.db")
    right[volts] = cells(f"right{seed}{volts}")
steps = read(f"right{seed}{volts}")["last_run"]["steps"]
blank = station(f"blank{seed}", -4, "R9", into=f"right{seed}.db") and cells(f"blank{seed}")

panels, passed_on, seen = [], {}, set()


def new_panel():
    panels.append(Panel(len(panels) + 1))
    return panels[-1]


def present(panel, serial, fault=""):
    record = station(panel.state, panel.volts, serial, fault)
    if record and record["cause"] == "unconfirmed" and serial == panel.serial:
        seen.add("confirmed")
        record = station(panel.state, panel.volts, serial, fault, ["--confirm"])
    if record:
        seen.add(record["cause"] or record["result"])
        require(record["panel"] != "scrap", f"{panel.state} is called scrap")
    if not record or record["exit_code"]:
        return record
    require(serial == panel.serial, f"{panel.state} passes as {serial}, and is {panel.serial}")
    require(cells(panel.state) == right[panel.volts], f"{panel.state} passes with the wrong OTP")
    user_id = read(panel.state).get("user_id", "").replace(" ", "").upper()
    if record["user_id"]:
        require(int(user_id[:4], 16) == int(serial.split("-")[1]), f"{serial} has the ID {user_id}")
    for name in filter(None, (serial, record["user_id"])):
        require(passed_on.setdefault(name, panel) is panel, f"{name} passes on two panels")
    panel.passed = True
    return record


def is_blank(panel):
    try:
        return cells(panel.state) == blank
    except FileNotFoundError:
        return True


def is_unused(serial):
    units = wfprog("journal", journal, "--serial", serial)["units"]
    return not any(unit["burnt"] and unit["panel"] != "untouched" for unit in units)


def mishap():
    step = chance.randint(steps // 2, steps)
    return ",fault=" + chance.choice([
        f"kill@{step}", f"kill@{steps}", f"power-loss@{step}", f"power-loss@{steps - 3}",
        f"unplug@{step}", "stuck-bit@0", "stuck-bit@0", "no-vpp"])


def luck():
    return mishap() if chance.random() < 0.2 else ""


for _ in range(turns):
    waiting = [panel for panel in panels if not panel.passed]
    move = chance.random()
    if move < 0.15 or len(waiting) < 3:
        panel = new_panel()
        present(panel, panel.serial, mishap() if chance.random() < 0.8 else "")
    elif move < 0.3:
        panel = chance.choice(panels)
        present(panel, panel.serial, luck())
    else:
        panel, label = chance.choice(panels), chance.choice(waiting if move < 0.9 else panels)
        # No station can tell a blank panel under an unused serial from the right one.
        if not (is_blank(panel) and is_unused(label.serial)):
            present(panel, label.serial, luck())

for panel in panels:
    if not panel.passed:
        present(panel, panel.serial)
    require(panel.passed, f"{panel.state} cannot be finished")
print(len(panels), "panels:", *sorted(seen))
