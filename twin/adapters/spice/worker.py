"""The process in which ngspice runs: `python -m twin.adapters.spice.worker FOLDER`."""

import os
import pickle
import re
import shutil
import sys
from pathlib import Path
from threading import Thread
from typing import NoReturn

from twin.adapters.spice.controller import ChartController
from twin.adapters.spice.cosimulation import JOB, OUTCOME, PERCENT, RAW, Cosimulation, WorkerJob
from twin.adapters.spice.ngspice import NgspiceSession
from twin.errors import InputError, Location

# ngspice prints harmless notes on the same stream, and its status is 0 whatever happens.
_FATAL = re.compile(r"\berror\b|aborted|too small|interrupted", re.IGNORECASE)
_MAX_ERROR_LINES = 12


def main(folder: Path) -> NoReturn:
    """Run the job pickled in `folder`, and pickle the outcome there."""
    job: WorkerJob = pickle.loads((folder / JOB).read_bytes())
    session: NgspiceSession | None = None

    def end(outcome: Cosimulation | Exception) -> NoReturn:
        if isinstance(outcome, InputError) and session:
            details = "".join(f"\n  {each}" for each in session.stderr[:_MAX_ERROR_LINES] if each)
            message = outcome.message + details * outcome.message.startswith("ngspice")
            outcome = InputError(message, Location(job.netlist), outcome.hint)
        (folder / OUTCOME).write_bytes(pickle.dumps(outcome))
        os._exit(0)

    try:
        controller = ChartController(job.twin, job.signals, job.row_ns)
        session = NgspiceSession(controller, end, (folder / PERCENT).write_bytes)
        constants = [f".param twin_{n}={value!r}" for n, value in controller.constants.items()]
        session.run([*job.lines, *constants, ".end"])
        if not session.points or any(map(_is_fatal, session.stderr)):
            raise InputError("ngspice could not run the netlist:")
        if not session.sources:
            hint = "drive the stage from the chart's outputs, as in: Vboost boost 0 external"
            raise InputError(
                "the netlist has no external source, so nothing heeds the chart", None, hint
            )
        if job.wants_raw:
            os.chdir(folder)  # ngspice's commands cannot quote every path
            session.command(f"write {RAW}")
        controller.finish()
        warnings = [f"ngspice: {line}" for line in session.stderr if _is_warning(line)]
        notices = [*controller.notices, *warnings]
        end(Cosimulation(controller.trace, notices, "\n".join(session.log), session.points))
    except Exception as error:
        end(error)


def _is_fatal(line: str) -> bool:
    return bool(_FATAL.search(line)) and "measure" not in line


def _is_warning(line: str) -> bool:
    return line.lower().startswith(("warning", "error"))


def _take_standard_input() -> int:
    """Move it to a descriptor of its own.

    On Windows a DLL that loads asks about standard input, and waits for any read that is pending.
    """
    pipe = os.dup(0)
    with Path(os.devnull).open("rb") as nothing:
        os.dup2(nothing.fileno(), 0)
    return pipe


def _exit_with_parent(pipe: int, folder: Path) -> None:
    os.read(pipe, 1)
    shutil.rmtree(folder, ignore_errors=True)
    os._exit(1)


if __name__ == "__main__":
    Thread(
        target=_exit_with_parent, args=(_take_standard_input(), Path(sys.argv[1])), daemon=True
    ).start()
    main(Path(sys.argv[1]))
