"""What the FMUs of release 0.1.0 run, in pythonfmu's binary. They import it by this name."""

from functools import partialmethod
from pathlib import Path
from typing import Any

from pythonfmu.enums import Fmi2Status
from pythonfmu.fmi2slave import Fmi2Slave

from twin.adapters.fmi.model import FmuModel
from twin.adapters.fmi.resources import FILE_NAME
from twin.errors import InputError

# A host that sums its steps in floats accumulates rounding error.
_TIME_TOLERANCE_NS = 2


class TwinSlave(Fmi2Slave):  # type: ignore[misc]
    """Hands each FMI call to an `FmuModel`."""

    def __init__(self, **given: Any) -> None:
        super().__init__(**given)
        self._model = FmuModel(Path(given["resources"], FILE_NAME).read_text(encoding="utf-8"))

    def setup_experiment(self, start_time: float, *_: object) -> None:
        self._model.start_time = start_time

    def exit_initialization_mode(self) -> None:
        self._model.start()
        self._log_notices()

    def do_step(self, current_time: float, step_size: float) -> bool:
        start, now = self._model.start_time, self._model.now_ns
        begin, end = (round((t - start) * 1e9) for t in (current_time, current_time + step_size))
        if begin < now - _TIME_TOLERANCE_NS or step_size < 0:
            times = start + now / 1e9, start + min(begin, end) / 1e9
            message = "time cannot go back from {:.9g} s to {:.9g} s".format(*times)
            raise InputError(message, hint="to repeat a step, get and set the FMU state")
        self._model.step(begin if begin > now + _TIME_TOLERANCE_NS else now, max(end, now))
        self._log_notices()
        return True

    def get_real(self, references: list[int]) -> list[float]:
        return [float(value) for value in self._model.get(references, "Real")]

    def _get(self, kind: str, references: list[int]) -> list[Any]:
        return self._model.get(references, kind)

    def _set(self, kind: str, references: list[int], values: list[Any]) -> None:
        self._model.set(references, values, kind)

    get_integer = partialmethod(_get, "Integer")
    get_boolean = partialmethod(_get, "Boolean")
    get_string = partialmethod(_get, "String")
    set_real = partialmethod(_set, "Real")
    set_integer = partialmethod(_set, "Integer")
    set_boolean = partialmethod(_set, "Boolean")
    set_string = partialmethod(_set, "String")

    # pythonfmu's own pair saves only the variables, which makes a rollback silently wrong.
    def _get_fmu_state(self) -> dict[str, Any]:
        return self._model.snapshot()

    def _set_fmu_state(self, state: dict[str, Any]) -> None:
        self._model.restore(state)

    def _log_notices(self) -> None:
        for notice in self._model.take_warnings():
            # The host's logger takes the message as a printf format.
            self.log(notice.replace("%", "percent"), Fmi2Status.warning)
