"""Compiling firmware for the host, and loading a fresh copy for each run."""

import _ctypes
import ctypes
import os
import shlex
import shutil
import subprocess
import sys
import tempfile
import weakref
from collections.abc import Iterable, Mapping
from contextlib import suppress
from functools import cache
from itertools import count
from pathlib import Path

from twin.adapters.firmware.mcu import Mcu, PinMap
from twin.adapters.firmware.sketch import has_main_loop, has_own_yield, joined, with_prototypes
from twin.errors import InputError, Location
from twin.files import PathLike, write_text
from twin.sim.twin import Time, Twin

INCLUDE_DIR = Path(__file__).parent
"""The folder of twin_hal.h."""

_ARDUINO_DIR = INCLUDE_DIR / "arduino"
_CPP_SUFFIXES = (".cpp", ".cc", ".cxx", ".c++", ".C", ".ii")
# ARDUINO tells a library which header to include. The rest are common names in sketches.
_ARDUINO_OPTIONS = [
    "-DARDUINO=10819",
    *(f"-fno-builtin-{n}" for n in ("gamma", "index", "y0", "y1")),
]
_SUFFIX = ".dll" if sys.platform == "win32" else ".so"
# Without -Bsymbolic, a firmware function named like one of libc's would resolve to libc's.
_LDFLAGS = {
    "linux": ["-fPIC", "-pthread", "-Wl,-Bsymbolic", "-Wl,--no-undefined", "-lm"],
    "darwin": ["-fPIC"],
    "win32": [
        "-static",  # Python does not look in PATH for MinGW's own DLLs
        "-Wl,--export-all-symbols",  # else one dllexport would hide every other name
        *(f"-Wl,--wrap={n}" for n in ("exit", "_exit", "_Exit", "abort", "_assert", "_wassert")),
    ],
}


class Firmware:
    """C, C++ or .ino `sources`, compiled once with `CC`, or else with cc, gcc or clang.

    `defines` become -D options and `include_dirs` -I options. `flags` are passed as they are.
    """

    def __init__(
        self,
        *sources: PathLike,
        defines: Mapping[str, object] | None = None,
        include_dirs: Iterable[PathLike] = (),
        flags: Iterable[str] = (),
    ) -> None:
        if not sources:
            raise InputError("firmware needs at least one C file")
        for source in sources:
            if not Path(source).is_file():
                raise InputError("there is no such source file", Location(str(source)))
        self._folder = Path(tempfile.mkdtemp(prefix="twin-firmware-"))
        weakref.finalize(self, shutil.rmtree, self._folder, ignore_errors=True)
        self._library, self._copies = self._folder / f"firmware{_SUFFIX}", count()
        macros = {n: int(v) if isinstance(v, bool) else v for n, v in (defines or {}).items()}
        paths = [Path(source).resolve() for source in sources]
        tabs = [path for path in paths if path.suffix.lower() == ".ino"]
        support, folders = [INCLUDE_DIR / "twin_hal.c"], [INCLUDE_DIR, *include_dirs]
        options = [f"-D{name}={value}" for name, value in macros.items()]
        flags = list(flags)
        has_own_core = any(
            Path(folder, "Arduino.h").exists() for folder in [*folders, *(p.parent for p in paths)]
        )
        mains = tabs or [p for p in paths if p.suffix in _CPP_SUFFIXES and has_main_loop(p)]
        if tabs or (mains and not has_own_core):
            support.append(_ARDUINO_DIR / "arduino.cpp")
            if sys.platform == "win32" and not any(map(has_own_yield, paths)):
                support.append(_ARDUINO_DIR / "yield.c")
            folders += [_ARDUINO_DIR, mains[0].parent]
            options += _ARDUINO_OPTIONS
            options += ["-fpermissive"] * all(path.suffix != ".c" for path in paths)
        options += ["-O1", *(f"-I{folder}" for folder in folders)]
        if tabs:
            sketch = self._preprocessed(tabs, [*options, *flags])
            paths = [sketch, *(path for path in paths if path not in tabs)]
        has_cpp = any(path.suffix in _CPP_SUFFIXES for path in paths)
        _compile(
            *("-shared", "-g", _counting_blocks(), "-o"),
            self._library,
            *options,
            *paths,
            *(_support_object(source, tuple(find_compiler() or ())) for source in support),
            *flags,
            *_LDFLAGS.get(sys.platform, []),
            *["-lc++" if sys.platform == "darwin" else "-lstdc++"] * has_cpp,
        )

    def _preprocessed(self, tabs: list[Path], options: list[str]) -> Path:
        """Prototypes are added last, so that they are of the code that `#if` leaves."""
        unit, result = self._folder / "sketch.cpp", self._folder / "sketch.ii"
        write_text(unit, joined(tabs))
        _compile("-E", *options, unit, "-o", result)
        text = with_prototypes(result.read_text(encoding="latin-1"))  # any bytes pass unchanged
        result.write_text(text, encoding="latin-1")
        return result

    def boot(self, twin: Twin, *, call_time: Time = "1 us", pins: PinMap | None = None) -> Mcu:
        """A microcontroller wired to `twin`, its static variables as at power-on.

        `call_time` is the virtual time that each call of twin_hal.h takes, delays apart. `pins`
        wires a sketch, as in `{9: "PWM", "A0": "VLED1", 13: None}`; None is a pin of no interest.
        """
        # Loading one file twice would share its static variables.
        copy = self._library.with_stem(f"firmware-{next(self._copies)}")
        shutil.copy(self._library, copy)
        library = ctypes.CDLL(str(copy))
        # Windows cannot delete a loaded file, so there it is unloaded even at exit.
        unload = weakref.finalize(library, self._unload, library._handle, copy)
        unload.atexit = sys.platform == "win32"
        return Mcu(library, twin, call_time, pins)

    def _unload(self, handle: int, copy: Path) -> None:
        """A method, so that the folder outlives every copy that is loaded."""
        getattr(_ctypes, "FreeLibrary" if sys.platform == "win32" else "dlclose")(handle)
        with suppress(OSError):
            copy.unlink()


def find_compiler() -> list[str] | None:
    """The C compiler's command, if there is one."""
    chosen = os.environ.get("CC", "").strip()
    for name in [chosen] if chosen else ["cc", "gcc", "clang"]:
        words = [name] if shutil.which(name) else shlex.split(name, posix=os.name != "nt")
        words[0] = words[0].strip('"')  # on Windows, shlex leaves the quotes on
        if shutil.which(words[0]):
            return words
    return None


@cache
def _support_folder() -> tempfile.TemporaryDirectory[str]:
    return tempfile.TemporaryDirectory(prefix="twin-firmware-", ignore_cleanup_errors=True)


@cache
def _support_object(source: Path, compiler: tuple[str, ...]) -> Path:
    """Our own code is compiled apart, since its basic blocks are not the firmware's."""
    target = Path(_support_folder().name, f"{source.stem}-{abs(hash(compiler))}.o")
    position = [] if sys.platform == "win32" else ["-fPIC"]
    options = ("-c", "-O1", "-fno-builtin", "-x", "c" if source.suffix == ".c" else "c++")
    _compile(*options, *position, f"-I{INCLUDE_DIR}", source, "-o", target)
    return target


def _counting_blocks() -> str:
    """The option that makes every basic block call us, so that time passes in a busy wait."""
    return "-fsanitize-coverage=trace-pc" + ",no-prune" * _is_clang(tuple(find_compiler() or ()))


@cache
def _is_clang(compiler: tuple[str, ...]) -> bool:
    if not compiler:
        return False
    return b"clang" in subprocess.run([*compiler, "--version"], capture_output=True).stdout


def _compile(*arguments: PathLike) -> None:
    compiler = find_compiler()
    if compiler is None:
        raise InputError("no C compiler was found: install gcc or clang, or name one in CC")
    done = subprocess.run([*compiler, *arguments], capture_output=True, text=True, errors="replace")
    if done.returncode:
        raise InputError(f"the firmware does not compile:\n{(done.stderr or done.stdout).strip()}")
    sys.stderr.write(done.stderr)
