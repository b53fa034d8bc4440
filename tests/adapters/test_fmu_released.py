"""The a80604-boost FMU that release 0.1.0 exported, with pythonfmu's binaries put back.

Its folder `recorded` has a run in that release, and the FMU states saved before some steps.
"""

import json
import os
import subprocess
import sys
import zipfile
from importlib.util import find_spec
from pathlib import Path

import pytest
from fmu_host import Instance

pytestmark = [pytest.mark.needs(module="fmpy"), pytest.mark.needs(module="pythonfmu")]
RELEASED = Path(__file__).with_name("fmu-0.1.0.zip")
# The state before step 4 has an open string, a duty that waits for its period, and a pending input.
RESTORED_STEPS = [None, 0, 1, 4, 7]


def replay(path, folder, restored_step):
    with zipfile.ZipFile(path) as archive:
        run = json.loads(archive.read("recorded/run.json"))
    unit = Instance(path, folder, **(run["parameters"] if restored_step is None else {}))
    if restored_step is not None:
        state = (folder / "recorded" / f"state{restored_step}.json").read_bytes()
        unit.fmu.setFMUstate(unit.fmu.deSerializeFMUstate(state))
    for number, step in list(enumerate(run["steps"]))[restored_step:]:
        if number != restored_step:
            unit.set(step["inputs"])
        unit.fmu.doStep(step["start"], step["size"])
        for name, value in step["outputs"].items():
            # The physics may be refined from release to release, so analog values get 3 %.
            near = value.encode() if isinstance(value, str) else pytest.approx(value, 0.03, 1e-3)
            assert unit[name] == near, (restored_step, number, name, unit[name], near)


def test_a_released_fmu_and_its_states_run_as_they_did(tmp_path):
    (path := tmp_path / "board.fmu").write_bytes(RELEASED.read_bytes())
    binaries = Path(find_spec("pythonfmu").origin).parent / "resources" / "binaries"
    with zipfile.ZipFile(path, "a") as released:
        for each in binaries.glob("*/*pythonfmu*"):
            released.write(each, f"binaries/{each.parent.name}/twin_a80604_boost{each.suffix}")
    done = subprocess.run([sys.executable, __file__, path], capture_output=True, text=True)
    assert done.stdout.split() == list(map(str, RESTORED_STEPS)), done.stderr


if __name__ == "__main__":
    for restored in RESTORED_STEPS:
        replay(sys.argv[1], Path(sys.argv[1]).with_name(f"from-{restored}"), restored)
        print(restored, flush=True)
    # pythonfmu's binary uses freed memory as its process exits, so it gets a process of its own.
    os._exit(0)
