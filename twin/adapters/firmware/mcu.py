"""The Python side of twin_hal.h."""

import ctypes
import re
from bisect import insort
from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import Any

from twin.adapters.pwm_timers import PwmTimers
from twin.adapters.warnings import NewWarnings
from twin.errors import InputError, SimulationError, quoted
from twin.names import require
from twin.sim.ports import Port
from twin.sim.stimuli import Clock
from twin.sim.twin import Time, Twin
from twin.units import NEVER, format_time, parse_time

_DONE, _KEEP_WAITING = 0, 1
_RISING, _FALLING = 1, 2
_MAX_ARGUMENTS = 6
_SPIN_NS = 1_000_000  # for BLOCKS_IN_SPIN of twin_hal.c: 10 ns a basic block
_FIRST_ANALOG_PIN = 14
_MAX_UNASKED_CALLS = 1_000_000  # Ctrl-C is seen only in Python

PinMap = Mapping[int | str, str | None]


class _HalCall(ctypes.Structure):
    _fields_ = (
        ("status", ctypes.c_int),
        ("value", ctypes.c_double),
        ("until_ns", ctypes.c_double),
        ("handler", ctypes.c_void_p),
    )


class _OwnClock(ctypes.Structure):
    _fields_ = tuple((name, ctypes.c_uint64) for name in ("now_ns", "call_ns", "until_ns"))


_HostFunction = ctypes.CFUNCTYPE(
    None,
    *(ctypes.c_int, ctypes.c_char_p, ctypes.c_double, ctypes.c_double, ctypes.POINTER(_HalCall)),
)


class _Timeout(Exception):
    pass


class Mcu:
    """A microcontroller that runs firmware against `twin`. `Firmware.boot` makes one.

    Times are virtual, and are given as seconds or as text such as "5 ms".
    """

    def __init__(
        self, library: ctypes.CDLL, twin: Twin, call_time: Time, pins: PinMap | None = None
    ) -> None:
        self.twin, self._library = twin, library
        self._call_ns = parse_time(call_time)
        if self._call_ns < 1:
            raise InputError("call_time must be at least 1 ns, or a polling loop would never end")
        self._wiring = {
            _pin_number(pin): signal and require(signal, twin.ports, "pin")
            for pin, signal in (pins or {}).items()
        }
        self._own_clock = _OwnClock.in_dll(library, "twin_hal_clock")
        self._warnings = NewWarnings(twin)
        self._timers = PwmTimers(twin, buffered=True)
        self._actions: list[tuple[int, Callable[[], object]]] = []
        self._irq_cancels: dict[str, Callable[[], None]] = {}
        self._pending_irqs: dict[str, int] = {}
        self._undriven: set[str] = set()
        self._end_ns: int | None = None
        self._stopped_by: BaseException | None = None

    def __repr__(self) -> str:
        return f"<Mcu on {self.twin.board.name} at {format_time(self.twin.now_ns)}>"

    def call(
        self, function: str, *arguments: Any, returns: Any = ctypes.c_int, within: Time = "10 s"
    ) -> Any:
        """Call a C function, which must return `within` that much virtual time.

        The arguments are integers, bytes or ctypes objects, which go by address. `returns` is
        the ctypes integer type of the result, `c_bool`, or None.
        """
        if returns is not None and getattr(returns, "_type_", None) not in tuple("?bBhHiIlLqQ"):
            raise InputError(f"returns must be a ctypes integer type, c_bool or None: {returns}")
        result = self._enter(function, arguments, within)
        if result is None:
            limit = format_time(parse_time(within))
            raise SimulationError(f"{function} did not return within {limit} of virtual time")
        # A narrow result leaves the rest of its register undefined.
        return returns and returns(result & 0xFF if returns is ctypes.c_bool else result).value

    def run(self, function: str, duration: Time, *arguments: Any) -> None:
        """Run `function`, a main loop, for `duration`. If it returns early, idle for the rest."""
        end_ns = self.twin.now_ns + parse_time(duration)
        if self._enter(function, arguments, duration) is not None:
            self.idle(f"{end_ns - self.twin.now_ns} ns")

    def run_sketch(self, duration: Time) -> None:
        """Run an Arduino sketch for `duration`: `setup` the first time, and then `loop` anew."""
        if not hasattr(self._library, "twin_sketch_main"):
            raise InputError("this firmware is no sketch", hint="give an .ino file, or use `run`")
        if self.variable("twin_sketch_is_in_setup").value:
            raise SimulationError(
                "the last run ended inside setup, which cannot be resumed: "
                "make one longer run, and act during it with `mcu.at`"
            )
        self._enter("twin_sketch_main", (), duration, "setup or loop")

    def idle(self, duration: Time) -> None:
        """Let `duration` pass with only interrupt handlers running."""
        self._enter("twin_hal_idle", (), duration, "interrupt handler")

    def at(self, time: Time, action: Callable[[], object]) -> None:
        """Call `action` at the twin's absolute `time`, whatever the firmware is doing then."""
        time_ns = parse_time(time)
        if time_ns < self.twin.now_ns:
            now = format_time(self.twin.now_ns)
            raise InputError(f"{format_time(time_ns)} has passed: it is now {now}")
        insort(self._actions, (time_ns, action), key=lambda each: each[0])

    def variable(self, name: str, kind: Any = ctypes.c_int) -> Any:
        """The firmware's global `name`, as the ctypes type `kind`: read or assign its `value`."""
        self._symbol(name)
        found = kind.in_dll(self._library, name)
        found.library = self._library  # which must stay loaded for as long as this is used
        return found

    def _symbol(self, name: str) -> Any:
        # The second is how C++ names a function that takes no arguments.
        for spelling in (name, f"_Z{len(name)}{name}v"):
            with suppress(AttributeError):
                return self._library[spelling]
        hint = 'it must not be static, and in C++ must be extern "C" if it takes arguments'
        raise InputError(f"the firmware has no {quoted(name)}", hint=hint)

    def _enter(
        self, function: str, arguments: tuple[Any, ...], duration: Time, shown: str = ""
    ) -> int | None:
        """The function's result, or None if the time ran out."""
        if self._end_ns is not None:
            raise SimulationError("the firmware is already running, so it cannot be called")
        if len(arguments) > _MAX_ARGUMENTS:
            raise InputError(f"a call takes at most {_MAX_ARGUMENTS} arguments")
        entry = self._symbol(function)
        words = (ctypes.c_ssize_t * _MAX_ARGUMENTS)(*map(_word, arguments))
        self._end_ns = self.twin.now_ns + parse_time(duration)
        try:
            returned = self._library.twin_hal_enter(_HostFunction(self._on_call), entry, words)
        finally:
            error, self._stopped_by, self._end_ns = self._stopped_by, None, None
        self._catch_up()
        for pin in sorted(self._undriven):
            self._say_once(
                f"the sketch's pin for {pin} is no OUTPUT, so at most a pull-up drives it: "
                "the twin takes the level last written"
            )
        self._warnings.warn(stacklevel=3)
        if returned:
            return int(words[0])
        function, now = shown or function, format_time(self.twin.now_ns)
        if dead_end := (ctypes.c_char * 512).in_dll(self._library, "twin_hal_dead_end").value:
            what = dead_end.decode(errors="replace")
            raise SimulationError(f"at {now}, the firmware's {function} {what}")
        if isinstance(error, _Timeout):
            return None
        error = error or KeyboardInterrupt()
        error.add_note(f"in the firmware's {function}, at {now}")
        raise error

    def _on_call(self, operation: int, pin: bytes | None, a: float, b: float, pointer: Any) -> None:
        try:
            call = pointer.contents
            self._catch_up()
            if operation == len(_OPERATIONS):
                call.status = self._wait(call, in_handler=bool(a), spins=bool(b))
                return
            call.until_ns = self.twin.now_ns + self._call_ns
            name = (pin or b"").decode(errors="replace")
            name = self._wiring.get(name) or name
            call.value = _OPERATIONS[operation](self, call, name, a, b) or 0
            if self._own_clock.until_ns:
                call.status = _DONE
                return
            waits = self._irq_cancels or _OPERATIONS[operation] is Mcu._spin
            call.status = _KEEP_WAITING if waits else self._wait(call, in_handler=True)
        except BaseException as error:
            self._stopped_by = error

    def _wait(self, call: _HalCall, *, in_handler: bool, spins: bool = False) -> int:
        """Run to the end of the call, or to an interrupt that can be taken."""
        assert self._end_ns is not None
        twin, until = self.twin, int(call.until_ns)
        while True:
            while self._actions and self._actions[0][0] <= twin.now_ns:
                self._actions.pop(0)[1]()
                until = twin.now_ns if spins else until  # it may be what the loop waits for
            self._timers.start_due()
            stops = [until, self._end_ns, *(time for time, _ in self._actions[:1])]
            if listens := self._irq_cancels and not in_handler:
                twin.flush()  # an edge that is due now may interrupt
                if self._pending_irqs:
                    call.handler = self._pending_irqs.pop(next(iter(self._pending_irqs)))
                    return _KEEP_WAITING
            if twin.now_ns >= until:
                return _DONE
            if twin.now_ns >= self._end_ns:
                raise _Timeout
            if listens:
                ns = min(*stops, self._timers.next_due()) - twin.now_ns
                twin.advance_until_change(f"{ns} ns", list(self._irq_cancels))
            else:
                self._timers.advance_to_ns(min(stops))

    def _port(self, name: str, *, logic: bool) -> Port:
        ports = self.twin.ports
        port = ports.get(name) or ports[require(name, ports, "pin")]
        if logic and port.kind != "logic" and not port.clockable:
            raise InputError(f"{port.name} is no logic pin", hint="use the ADC or the DAC")
        return port

    def _write(self, call: _HalCall, pin: str, high: float, _: float) -> None:
        self._timers.set({self._port(pin, logic=True).name: bool(high)})

    def _read(self, call: _HalCall, pin: str, *_: float) -> float:
        if self._port(pin, logic=True).kind != "logic":
            raise InputError(f"{pin} is an analog pin", hint="use the ADC")
        self._warnings.watcher.read(pin)
        return self._adc(call, pin)

    def _on_edge(self, call: _HalCall, pin: str, edges: float, _: float) -> None:
        name, handler = self._port(pin, logic=True).name, call.handler

        def raise_interrupt(_: float, level: object) -> None:
            if int(edges) & (_RISING if level else _FALLING):
                self._pending_irqs[name] = handler

        self._irq_cancels.pop(name, lambda: None)()
        self._pending_irqs.pop(name, None)
        if handler:
            self._irq_cancels[name] = self.twin.on_change(name, raise_interrupt)

    def _pwm(self, call: _HalCall, pin: str, hertz: float, duty: float) -> None:
        self._timers.set({self._port(pin, logic=True).name: Clock(hertz, duty)})

    def _adc(self, call: _HalCall, signal: str, *_: float) -> float:
        value = self.twin[self._port(signal, logic=False).name]
        if value is None:
            raise InputError(f"{signal} has no level to read: it is open, or has a fast clock")
        return float(value)

    def _dac(self, call: _HalCall, pin: str, volts: float, _: float) -> None:
        self._timers.set({self._port(pin, logic=False).name: f"{volts!r} V"})

    def _time(self, call: _HalCall, *_: object) -> float:
        """Also lets the C side count the time by itself, for as long as nothing else happens."""
        now, step = self.twin.now_ns, self._call_ns
        # A callback may run as the next event is looked for, so the host's plans are read twice.
        if self._next_own_stop() > now + step:
            event = self.twin.next_event_ns() or NEVER
            until = min(event, self._next_own_stop(), now + step * _MAX_UNASKED_CALLS)
            if until > now + step:
                clock = self._own_clock
                clock.now_ns, clock.call_ns, clock.until_ns = now + step, step, until
        return now

    def _next_own_stop(self) -> int:
        assert self._end_ns is not None
        if self._pending_irqs:
            return self.twin.now_ns
        return min(self._end_ns, self._timers.next_due(), *(time for time, _ in self._actions[:1]))

    def _catch_up(self) -> None:
        """Bring the twin to the time that the C side has counted to."""
        if self._own_clock.until_ns:
            self._own_clock.until_ns = 0
            self.twin.advance_to_ns(self._own_clock.now_ns)

    def _delay(self, call: _HalCall, pin: str, ns: float, _: float) -> None:
        call.until_ns = self.twin.now_ns + (ns or self._call_ns)

    def _spin(self, call: _HalCall, *_: object) -> None:
        call.until_ns = self.twin.now_ns + _SPIN_NS

    def _is_wired(self, call: _HalCall, pin: str, *_: float) -> float:
        call.until_ns = self.twin.now_ns
        if pin.isdigit() and pin not in self._wiring:
            self._wiring[pin] = None
            hint = f'boot it with pins={{{pin}: "EN"}} or the like, or with None to ignore the pin'
            self.twin.notices.append(
                f"the sketch uses pin {pin}, which is wired to nothing: {hint}"
            )
        return not pin.isdigit()

    def _direction(self, call: _HalCall, pin: str, is_output: float, _: float) -> float:
        """Whether the MCU is the one to drive this pin."""
        call.until_ns = self.twin.now_ns
        needs_drive = self._port(pin, logic=False).direction == "input"
        (self._undriven.add if needs_drive and not is_output else self._undriven.discard)(pin)
        return needs_drive

    def _notice(self, call: _HalCall, text: str, *_: float) -> None:
        call.until_ns = self.twin.now_ns
        self._say_once(text)

    def _say_once(self, text: str) -> None:
        if text not in self.twin.notices:
            self.twin.notices.append(text)


# In the order of the enum in twin_hal.c, whose last member is the wait.
_OPERATIONS: tuple[Callable[[Mcu, _HalCall, str, float, float], float | None], ...] = (
    *(Mcu._write, Mcu._read, Mcu._on_edge, Mcu._pwm),
    *(Mcu._adc, Mcu._dac, Mcu._time, Mcu._delay, Mcu._spin, Mcu._is_wired),
    *(Mcu._direction, Mcu._notice),
)


def _pin_number(pin: int | str) -> str:
    found = re.fullmatch(r"([AD]?)([0-9]{1,3})", str(pin).upper())
    if not found:
        raise InputError(f"{quoted(pin)} is no Arduino pin", hint='write 9, "D9" or "A0"')
    return str(int(found[2]) + _FIRST_ANALOG_PIN * (found[1] == "A"))


def _word(argument: Any) -> int:
    if isinstance(argument, int):
        return argument
    if isinstance(argument, bytes):
        return ctypes.cast(ctypes.c_char_p(argument), ctypes.c_void_p).value or 0
    try:
        return ctypes.addressof(argument)
    except TypeError:
        hint = "pass integers, bytes or ctypes objects; put a float in a global or behind a pointer"
        raise InputError(f"{argument!r} cannot be passed to the firmware", hint=hint) from None
