"""The twin as the chip in a cocotb testbench."""

import logging
from collections.abc import Mapping
from typing import Any

from twin.adapters.hosted import HostedTwin
from twin.adapters.warnings import labelled
from twin.errors import InputError
from twin.extras import requiring
from twin.names import require
from twin.sim.ports import Port
from twin.sim.twin import Twin

with requiring("cocotb", "cocotb"):
    import cocotb
    from cocotb.handle import RealObject
    from cocotb.simtime import convert, get_sim_time
    from cocotb.triggers import Event, First, ReadWrite, Timer, Trigger

__all__ = ["TwinBridge"]

_log = logging.getLogger("cocotb.twin")
_LEVELS = {"0": False, "L": False, "1": True, "H": True}


class TwinBridge(HostedTwin):
    """Wires a twin to HDL signals until the test ends. Each is one bit, or a `real`.

    `inputs` maps the twin's inputs to the signals that drive them, and `outputs` maps its outputs
    to the signals that they drive.
    """

    def __init__(
        self, twin: Twin, *, inputs: Mapping[str, Any], outputs: Mapping[str, Any] | None = None
    ) -> None:
        self._inputs = _bind_ports(twin, inputs, "input")
        self._outputs = _bind_ports(twin, outputs or {}, "output")
        self._steps_per_second = int(convert(1, "sec", to="step", round_mode="ceil"))
        super().__init__(twin)
        self._last_read: dict[Port, Any] = {}
        self._last_written: dict[Port, Any] = {}
        self._wake_event = Event()
        for handle in self._inputs.values():
            cocotb.start_soon(self._watch(handle))
        cocotb.start_soon(self._run())

    def _host_ns(self) -> int:
        return int(get_sim_time("step")) * 10**9 // self._steps_per_second

    def _wake(self) -> None:
        self._wake_event.set()

    def _pass_warnings_on(self) -> None:
        for finding in self._warnings.take():
            _log.log(logging.INFO if finding.kind == "note" else logging.WARNING, labelled(finding))

    async def _watch(self, handle: Any) -> None:
        while True:
            await handle.value_change
            self._wake()

    async def _run(self) -> None:
        while True:
            # Lets the deltas of this time step finish, so that pins change together.
            await ReadWrite()
            self._wake_event.clear()
            self.wakes += 1
            self._read_inputs()
            sleep_ns = self._sleep_ns()
            self._drive_outputs()
            wake: list[Trigger] = [self._wake_event.wait()]
            if sleep_ns is not None:
                due = -(-(self._host_ns() + sleep_ns) * self._steps_per_second // 10**9)
                wake.append(Timer(due - int(get_sim_time("step")), "step"))
            await First(*wake)

    def _read_inputs(self) -> None:
        changes = {}
        for port, handle in self._inputs.items():
            raw = handle.value if isinstance(handle, RealObject) else str(handle.value)
            if raw == self._last_read.get(port):
                continue
            if (value := _stimulus(port, raw)) is not None:
                changes[port.name] = value
            elif port in self._last_read:
                _log.warning("%s is %s; the twin keeps its last level", port.name, raw)
            self._last_read[port] = raw
        if changes:
            self.twin.set(changes)

    def _drive_outputs(self) -> None:
        for port, handle in self._outputs.items():
            if (value := self._twin[port.name]) != self._last_written.get(port):
                self._last_written[port] = value
                handle.value = float(value) if isinstance(handle, RealObject) else value


def _stimulus(port: Port, raw: float | str) -> object:
    """What `Twin.set` takes for an HDL value, or None for one that is not known."""
    if not isinstance(raw, str):
        return f"{raw!r} V" if port.kind == "logic" else raw
    if raw == "Z" and port.may_float:
        return "open"
    if raw == "Z" and port.name == "FAULT_EXT":
        return True
    return _LEVELS.get(raw)


def _bind_ports(twin: Twin, handles: Mapping[str, Any], direction: str) -> dict[Port, Any]:
    ports = {
        name: port
        for name, port in twin.ports.items()
        if port.direction == direction or port.forceable
    }
    wired = {ports[require(name, ports, direction)]: each for name, each in handles.items()}
    for port, handle in wired.items():
        if not hasattr(handle, "value_change"):
            raise InputError(f"{port.name} must be wired to a signal, such as dut.en, not {handle}")
        if isinstance(handle, RealObject):
            continue
        if port.kind != "logic" and not port.clockable:
            hint = "wire it to a real, or set and read it from the test"
            raise InputError(f"{port.name} is in {port.unit}, but {handle} is no real", hint=hint)
        if len(handle) != 1:
            raise InputError(f"{port.name} is one bit, but {handle} has {len(handle)}")
    return wired
