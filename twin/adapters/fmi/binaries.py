"""Building an FMU's shared library for each platform, with the ziglang package's C compiler."""

import platform
import struct
import subprocess
import sys
import tempfile
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from importlib.util import find_spec
from pathlib import Path

from twin.errors import InputError
from twin.extras import not_installed_message
from twin.names import require

NATIVE = Path(__file__).with_name("native")
PLATFORMS = {"linux64": ".so", "win64": ".dll", "darwin64": ".dylib"}
"""FMI's name for each platform, and the suffix of a library there."""

# FMI 2.0 has one name for all 64-bit Linux, so on Arm it means Arm.
_LINUX_CPU = "aarch64" if (sys.platform, platform.machine()) == ("linux", "aarch64") else "x86_64"
_FLAGS = ("-std=c99", "-O2", "-g0", "-ffp-contract=off", "-DFMI2_OVERRIDE_FUNCTION_PREFIX")
_FAT_MAGIC, _FAT_ALIGNMENT_BITS = 0xCAFEBABE, 14


def this_platform() -> str:
    """FMI's name for the platform that this Python runs on."""
    return {"win32": "win64", "darwin": "darwin64"}.get(sys.platform, "linux64")


def checked_platforms(names: Iterable[str] | None) -> list[str]:
    """The platforms to build for, by default all. It also checks that the tools are installed."""
    _package_folder("ziglang"), _package_folder("fmpy")
    names = [names] if isinstance(names, str) else names
    return list(dict.fromkeys(require(each, PLATFORMS, "platform") for each in names or PLATFORMS))


def build(source: Path, platforms: Iterable[str]) -> dict[str, bytes]:
    """The library that one C file makes, for each platform."""
    names = list(platforms)
    with ThreadPoolExecutor() as pool:
        return dict(zip(names, pool.map(lambda name: _build(source, name), names), strict=True))


def _build(source: Path, name: str) -> bytes:
    if name == "linux64":
        return _link(source, f"{_LINUX_CPU}-linux-gnu.2.17", "-lm")
    if name == "darwin64":
        return _universal([_link(source, f"{cpu}-macos.11.0") for cpu in ("x86_64", "aarch64")])
    # `zig cc` would first spend minutes building MinGW's start-up code, which is not needed.
    target = ("-target", "x86_64-windows-gnu")
    compile_ = ("cc", *target, *_options(), "-DFMU_BARE_UCRT", "-c", str(source), "-o", "fmu.obj")
    link = ("build-lib", *target, "-dynamic", "-OReleaseSmall", "-fno-entry", "-fcompiler-rt")
    return _zig(compile_, (*link, "fmu.obj", "-lkernel32", "-lucrtbase", "-femit-bin=fmu.bin"))


def _link(source: Path, target: str, *libraries: str) -> bytes:
    shared = ("-shared", "-fPIC", "-fvisibility=hidden", "-s", "-o", "fmu.bin")
    return _zig(("cc", "-target", target, *_options(), *shared, str(source), *libraries))


def _options() -> tuple[str, ...]:
    return (*_FLAGS, f"-I{_package_folder('fmpy') / 'c-code'}")  # the standard's headers


def _zig(*commands: tuple[str, ...]) -> bytes:
    """Run the commands in an empty folder, and give the fmu.bin that they leave."""
    zig = _package_folder("ziglang") / ("zig.exe" if sys.platform == "win32" else "zig")
    with tempfile.TemporaryDirectory(prefix="twin-fmu-") as folder:
        for command in commands:
            done = subprocess.run([zig, *command], cwd=folder, capture_output=True, input=b"")
            if done.returncode:
                said = done.stderr.decode(errors="replace").strip()
                hint = "if its cache cannot be written, name another in ZIG_GLOBAL_CACHE_DIR"
                raise InputError(f"zig cannot build the FMU's library:\n{said}", hint=hint)
        return Path(folder, "fmu.bin").read_bytes()


def _universal(libraries: list[bytes]) -> bytes:
    """One Mach-O file for several processors: a big-endian table, then each library on a page."""
    page = 1 << _FAT_ALIGNMENT_BITS
    table, body = struct.pack(">2I", _FAT_MAGIC, len(libraries)), b""
    for library in libraries:
        body += bytes(-len(body) % page)
        cpu = struct.unpack_from("<2I", library, 4)
        table += struct.pack(">5I", *cpu, page + len(body), len(library), _FAT_ALIGNMENT_BITS)
        body += library
    return table.ljust(page, b"\0") + body


def _package_folder(module: str) -> Path:
    spec = find_spec(module)
    if spec is None or spec.origin is None:
        raise InputError(not_installed_message(module, "fmi"))
    return Path(spec.origin).parent
