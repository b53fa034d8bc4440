"""The class that pythonfmu's binary calls. Exported FMUs import it by name, so it never moves."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from pythonfmu.enums import Fmi2Status
from pythonfmu.fmi2slave import Fmi2Slave

from twin.adapters.fmi.frozen import FILE_NAME
from twin.adapters.fmi.model import Model


class TwinSlave(Fmi2Slave):  # type: ignore[misc]
    """Hands each FMI call to a `Model`."""

    def __init__(self, **given: Any) -> None:
        super().__init__(**given)
        self._model = Model(Path(given["resources"], FILE_NAME).read_text(encoding="utf-8"))

    def setup_experiment(self, start_time: float, *_: object) -> None:
        self._model.start_time = start_time

    def exit_initialization_mode(self) -> None:
        self._model.start()
        self._log_notices()

    def do_step(self, current_time: float, step_size: float) -> bool:
        self._model.step(current_time, step_size)
        self._log_notices()
        return True

    def get_real(self, references: list[int]) -> list[float]:
        return [float(value) for value in self._model.get(references, "Real")]

    def get_integer(self, references: list[int]) -> list[int]:
        return self._model.get(references, "Integer")

    def get_boolean(self, references: list[int]) -> list[bool]:
        return self._model.get(references, "Boolean")

    def get_string(self, references: list[int]) -> list[str]:
        return self._model.get(references, "String")

    def set_real(self, references: list[int], values: list[float]) -> None:
        self._model.set(references, values, "Real")

    def set_integer(self, references: list[int], values: list[int]) -> None:
        self._model.set(references, values, "Integer")

    def set_boolean(self, references: list[int], values: list[bool]) -> None:
        self._model.set(references, values, "Boolean")

    def set_string(self, references: list[int], values: list[str]) -> None:
        self._model.set(references, values, "String")

    # pythonfmu's own pair saves only the variables, which makes a rollback silently wrong.
    def _get_fmu_state(self) -> dict[str, Any]:
        return self._model.snapshot()

    def _set_fmu_state(self, state: dict[str, Any]) -> None:
        self._model.restore(state)

    def _log_notices(self) -> None:
        for notice in self._model.take_notices():
            # The host's logger takes the message as a printf format.
            self.log(notice.replace("%", "percent"), Fmi2Status.warning)
