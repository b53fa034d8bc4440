"""ngspice's shared library, through ctypes. A bad netlist can crash the process that loads it."""

import ctypes
import os
import sys
from collections.abc import Callable
from contextlib import suppress
from ctypes import CFUNCTYPE, POINTER, c_bool, c_char_p, c_double, c_int, c_void_p
from ctypes.util import find_library
from functools import partial
from pathlib import Path
from typing import Any, NoReturn

from twin.adapters.spice.controller import ChartController, OutputSource
from twin.errors import InputError

_NAMES = ("libngspice.so.0", "libngspice.0.dylib", "ngspice.dll", "libngspice-0.dll")
_INSTALL = "put ngspice.dll on PATH" if sys.platform == "win32" else "apt install libngspice0"
_LOAD_WITH_ALTERED_SEARCH_PATH = 8  # Windows then finds the DLLs that ngspice ships beside its own


class _Vector(ctypes.Structure):
    _fields_ = (
        ("name", c_char_p),
        ("real", c_double),
        ("imaginary", c_double),
        ("is_scale", c_bool),
        ("is_complex", c_bool),
    )


class _Point(ctypes.Structure):
    _fields_ = (("count", c_int), ("index", c_int), ("vectors", POINTER(POINTER(_Vector))))


_SendText = CFUNCTYPE(c_int, c_char_p, c_int, c_void_p)
_Exit = CFUNCTYPE(c_int, c_int, c_bool, c_bool, c_int, c_void_p)
_SendData = CFUNCTYPE(c_int, POINTER(_Point), c_int, c_int, c_void_p)
_SendInitData = CFUNCTYPE(c_int, c_void_p, c_int, c_void_p)
_GetSource = CFUNCTYPE(c_int, POINTER(c_double), c_double, c_char_p, c_int, c_void_p)


def load() -> ctypes.CDLL:
    """The library that NGSPICE_LIBRARY names, or else the system's."""
    chosen = os.environ.get("NGSPICE_LIBRARY")
    for name in [chosen] if chosen else [find_library("ngspice"), *_NAMES]:
        if name:
            with suppress(OSError):
                if (path := Path(name)).is_absolute():
                    return ctypes.CDLL(str(path), winmode=_LOAD_WITH_ALTERED_SEARCH_PATH)
                return ctypes.CDLL(name, winmode=0)
    raise InputError(
        f"ngspice's shared library {f'{chosen} cannot be loaded' if chosen else 'is not installed'}"
        f": {_INSTALL}, or give its full path in NGSPICE_LIBRARY"
    )


class NgspiceSession:
    """One transient run. `abort(error)` must end the process: a callback cannot stop ngspice.

    `progress` is given the percentage that is simulated, as ngspice writes it.
    """

    def __init__(
        self,
        controller: ChartController,
        abort: Callable[[Exception], NoReturn],
        progress: Callable[[bytes], object] = lambda _: None,
    ) -> None:
        self._controller, self._abort, self._progress = controller, abort, progress
        self._library = library = load()
        self.log: list[str] = []
        self.stderr: list[str] = []
        self.sources: dict[bytes, OutputSource] = {}
        self.points = 0
        self._time: c_double | None = None
        library.ngSpice_SetBkpt.argtypes = (c_double,)
        # SendData never fires unless SendInitData is given too.
        self._callbacks: list[Any] = [
            *(_SendText(self._on_output), _SendText(self._on_status)),
            *(_Exit(self._on_exit), _SendData(self._on_point)),
            *(_SendInitData(self._on_new_plot), None, _GetSource(self._on_get_source)),
        ]
        *reporters, source = self._callbacks
        library.ngSpice_Init(*reporters, None)
        library.ngSpice_Init_Sync(source, source, None, None, None)

    def run(self, lines: list[str]) -> None:
        """Load a netlist and run its analyses."""
        encoded = [line.encode() for line in lines]
        self._library.ngSpice_Circ((c_char_p * (len(lines) + 1))(*encoded, None))
        self.command("run")

    def command(self, text: str) -> None:
        """Give ngspice a command. Errors show only in `stderr`, never in its status."""
        self._library.ngSpice_Command(text.encode())

    def _on_output(self, raw: bytes, *_: object) -> int:
        stream, _space, text = raw.decode(errors="replace").partition(" ")
        if text.lstrip().startswith("Reference value"):  # its progress report
            return 0
        self.log.append(text)
        if stream == "stderr":
            self.stderr.append(text.strip())
        return 0

    def _on_status(self, raw: bytes, *_: object) -> int:
        if raw.startswith(b"tran:"):  # tran: 12.3%
            with suppress(OSError):
                self._progress(raw.removeprefix(b"tran:").strip(b" %"))
        return 0

    def _on_exit(self, *_: object) -> int:
        self._abort(InputError("ngspice gave up"))

    def _on_new_plot(self, *_: object) -> int:
        if self.points:
            self._abort(InputError("the netlist has a second analysis", hint="keep one .tran"))
        return 0

    def _on_get_source(self, value: Any, time: float, name: bytes, _id: int, _user: int) -> int:
        source = self.sources.get(name)
        if source is None:
            try:
                # Inside a subcircuit, the name is v.x1.vboost.
                element = name.decode(errors="replace").rpartition(".")[2]
                source = self.sources[name] = self._controller.source(element)
            except Exception as error:
                self._abort(error)
        value[0] = source.after if time >= source.settles_at else source.at(time)
        return 0

    def _on_point(self, point: Any, *_: object) -> int:
        try:
            if self._time is None:
                self._time = self._connect(point.contents)
            self.points += 1
            for time in self._controller.accept(self._time.value):
                self._library.ngSpice_SetBkpt(time)
        except Exception as error:
            self._abort(error)
        return 0

    def _connect(self, point: _Point) -> c_double:
        """ngspice sends a vector's every point in the same memory, so each is looked up once."""
        cells = {}
        for vector in (point.vectors[index].contents for index in range(point.count)):
            name = vector.name.decode(errors="replace").lower()
            if name.endswith("#branch"):
                name = f"i({name.removesuffix('#branch')})"
            elif not vector.is_scale and not name.startswith("v("):
                name = f"v({name})"
            cells[name] = c_double.from_buffer(vector, _Vector.real.offset)
        if "time" not in cells:
            raise InputError("the netlist has an analysis other than .tran", hint="keep one .tran")
        if cells["time"].value > 1e-6:
            hint = "give .tran a start time of 0"
            raise InputError("the chart must see the run from its start", hint=hint)
        self._controller.connect({n: partial(getattr, cell, "value") for n, cell in cells.items()})
        return cells["time"]
