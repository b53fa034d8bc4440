"""A device that misbehaves as its first argument says. It writes its processes' ids to a file."""

import json
import os
import subprocess
import sys
import time
from pathlib import Path

how, pid_file = sys.argv[1:]
sleeper = [sys.executable, "-S", "-c", "import time; time.sleep(60)"]
children = [subprocess.Popen(sleeper)]
if how != "dies_at_once":
    children.append(subprocess.Popen(sleeper, start_new_session=True))
Path(pid_file).write_text(" ".join(map(str, [os.getpid(), *(each.pid for each in children)])))
if how == "dies_at_once":
    sys.exit("no licence for the simulator")

HELLO = {"protocol": 1, "inputs": ["VIN", "EN"], "outputs": ["FAULT"]}
HELLOS = {
    "newer": {**HELLO, "protocol": 2},
    "no_outputs": {"protocol": 1, "inputs": []},
    "misspelt": {**HELLO, "inputs": ["VIN", "ENN"]},
}
ROWS = {
    "short_row": [[0]],
    "late_start": [[5, 1], [10, 1]],
    "backwards": [[0, 1], [8, 1], [7, 1], [10, 1]],
    "early_end": [[0, 1], [9, 1]],
    "overshoot": [[0, 1], [11, 1]],
    "nan": [[0, float("nan")], [10, 1]],
    "text": [[0, "high"], [10, 1]],
    "half": [[0, 0.5], [10, 1]],
    "no_rows": None,
}

for line in sys.stdin:
    request, reply = json.loads(line), {}
    if request["op"] == "hello":
        reply = HELLOS.get(how, HELLO)
    elif request["op"] == "quit" or (request["op"] == "advance" and how == "stalls"):
        time.sleep(60)
    elif request["op"] == "advance":
        if how == "exits":
            os._exit(3)
        if how == "babbles":
            print("Segmentation fault?")
        while how == "floods":
            sys.stdout.write("x" * 2**20)
        reply = {"rows": ROWS.get(how, [[0, 1], [request["to_ns"], 1]])}
        if how == "refuses":
            reply = {"error": "I cannot"}
    print(json.dumps(reply), flush=True)
