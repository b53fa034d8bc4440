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
from itertools import count
from pathlib import Path

from twin.adapters.firmware.mcu import Mcu
from twin.errors import InputError, Location
from twin.files import PathLike
from twin.sim.twin import Time, Twin

INCLUDE_DIR = Path(__file__).parent
"""The folder of twin_hal.h."""

_SUFFIX = ".dll" if sys.platform == "win32" else ".so"
# Without -Bsymbolic, a firmware function named like one of libc's would resolve to libc's.
_LDFLAGS = {"linux": ["-fPIC", "-Wl,-Bsymbolic", "-Wl,--no-undefined", "-lm"], "darwin": ["-fPIC"]}


class Firmware:
    """C `sources`, compiled once with the compiler that `CC` names, or else cc, gcc or clang.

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
        _compile(
            *("-shared", "-g", "-O1", "-o", self._library),
            *(f"-I{folder}" for folder in (INCLUDE_DIR, *include_dirs)),
            *(f"-D{name}={value}" for name, value in macros.items()),
            *(Path(source).resolve() for source in (*sources, INCLUDE_DIR / "twin_hal.c")),
            *flags,
            *_LDFLAGS.get(sys.platform, []),
        )

    def boot(self, twin: Twin, *, call_time: Time = "1 us") -> Mcu:
        """A microcontroller wired to `twin`, its static variables as at power-on.

        `call_time` is the virtual time that each call of twin_hal.h takes, delays apart.
        """
        # Loading one file twice would share its static variables.
        copy = self._library.with_stem(f"firmware-{next(self._copies)}")
        shutil.copy(self._library, copy)
        library = ctypes.CDLL(str(copy))
        weakref.finalize(library, _unload, library._handle, copy).atexit = False
        return Mcu(library, twin, call_time)


def find_compiler() -> list[str] | None:
    """The C compiler's command, if there is one."""
    chosen = os.environ.get("CC", "").strip()
    for name in [chosen] if chosen else ["cc", "gcc", "clang"]:
        words = [name] if shutil.which(name) else shlex.split(name, posix=os.name != "nt")
        if shutil.which(words[0]):
            return words
    return None


def _compile(*arguments: PathLike) -> None:
    compiler = find_compiler()
    if compiler is None:
        raise InputError("no C compiler was found: install gcc or clang, or name one in CC")
    done = subprocess.run([*compiler, *arguments], capture_output=True, text=True, errors="replace")
    if done.returncode:
        raise InputError(f"the firmware does not compile:\n{(done.stderr or done.stdout).strip()}")
    sys.stderr.write(done.stderr)


def _unload(handle: int, path: Path) -> None:
    getattr(_ctypes, "FreeLibrary" if sys.platform == "win32" else "dlclose")(handle)
    with suppress(OSError):
        path.unlink()
