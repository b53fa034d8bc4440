"""What a board's FMU runs in each Python that it tries. An old Python must get to the message."""

import os
import sys

# os.path, since this must parse and run in a Python of any age.
# ruff: noqa: PTH100, PTH118, PTH120, PTH123
folder = os.path.dirname(os.path.abspath(__file__))
try:
    with open(os.path.join(folder, "python.txt"), "rb") as file:
        lines = [os.fsdecode(line) for line in file.read().splitlines()]
    # The exporting Python may have had led-twin only on its path.
    if len(lines) > 1 and lines[0] == sys.executable and lines[1] not in sys.path:
        sys.path.insert(0, lines[1])
    sys.path += filter(None, os.environ.get("PYTHONPATH", "").split(os.pathsep))
    from twin.adapters.fmi.server import serve
except Exception as error:
    sys.exit("Python " + sys.version.split()[0] + ": " + str(error))

serve(folder, int(sys.argv[1]))
