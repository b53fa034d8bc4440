#!/usr/bin/env bash
# Run the tests on Windows CPython under Wine: `make test-wine`, with ARGS for pytest.
# It needs wine, MinGW's gcc and micromamba, and keeps what it fetches in build/wine.
set -euo pipefail
cd "$(dirname "$0")/.."

for program in wine x86_64-w64-mingw32-gcc micromamba; do
  command -v $program >/dev/null || { echo "$program is not installed" >&2; exit 2; }
done

home=$PWD/build/wine
windows_python=$home/python
system32=$home/prefix/drive_c/windows/system32
export WINEPREFIX=$home/prefix WINEDEBUG=-all WINEDLLOVERRIDES='winedbg.exe=d;ucrtbase=n,b'

# Python cannot open its standard streams under Wine unless all three are pipes.
python_exe() { true | wine "$windows_python/python.exe" "$@" 2>&1 | cat; }

if [ ! -e "$home/ready" ] || [ pyproject.toml -nt "$home/ready" ]; then
  mkdir -p "$home"
  # Python 3.12 makes calls that Wine 8 lacks.
  [ -e "$windows_python/python.exe" ] ||
    micromamba create -qy -p "$windows_python" --platform win-64 -c conda-forge python=3.11
  wineboot -i
  wine winecfg -v win10
  # numpy needs complex functions that Wine's own C runtime lacks.
  cp --remove-destination "$windows_python/ucrtbase.dll" "$system32/"
  # Wheels written in Rust ask this library for random bytes.
  x86_64-w64-mingw32-gcc -shared -o "$system32/bcryptprimitives.dll" -x c - -ladvapi32 <<'C'
#include <windows.h>
BOOLEAN NTAPI SystemFunction036(PVOID, ULONG);
__declspec(dllexport) BOOL WINAPI ProcessPrng(PBYTE to, SIZE_T n) { return SystemFunction036(to, n); }
C
  python3 -m venv "$home/tools"
  "$home/tools/bin/pip" install -q uv
  "$home/tools/bin/uv" pip install -q --target "$windows_python/Lib/site-packages" \
    --python-version 3.11 --python-platform x86_64-pc-windows-msvc --link-mode copy \
    -r pyproject.toml --all-extras pip hatchling editables
  # Under Wine 8 these do not work, so their tests are skipped: zig cannot lock its cache, Dask
  # waits for ever for the coarse clock of Windows, and cocotb's library does not load.
  "$home/tools/bin/uv" pip uninstall -q --system --target "$windows_python/Lib/site-packages" \
    ziglang distributed cocotb
  python_exe -m pip install -q --no-index --no-deps --no-build-isolation -e .
  touch "$home/ready"
fi

WINEPATH=$(for folder in "" /Scripts /Library/bin; do printf '%s;' "$(winepath -w "$windows_python$folder")"; done)
export WINEPATH
python_exe -m pytest -p no:cacheprovider "$@"
