#!/usr/bin/env bash
# Run the tests on Windows CPython under Wine: `make test-wine`, with ARGS for pytest.
# It needs wine, MinGW's gcc and g++, and micromamba, and keeps what it fetches in build/wine.
set -euo pipefail
cd "$(dirname "$0")/.."

mingw=x86_64-w64-mingw32
for program in wine $mingw-gcc $mingw-g++ micromamba; do
  command -v $program >/dev/null || { echo "$program is not installed" >&2; exit 2; }
done

wine_version=$(wine --version | sed -E 's/^wine-([0-9]+).*/\1/')
# Wine 8 lacks calls that Python 3.12 makes. Before 3.13, Dask waits for ever for the coarse clock
# of Windows. cocotb's library does not load under either Wine.
if [ "$wine_version" -ge 10 ]; then
  python_version=3.13 left_out=(cocotb)
else
  python_version=3.11 left_out=(cocotb distributed)
fi

home=$PWD/build/wine/$wine_version
windows_python=$home/python
packages=$windows_python/Lib/site-packages
system32=$home/prefix/drive_c/windows/system32
export WINEPREFIX=$home/prefix WINEDEBUG=-all WINEDLLOVERRIDES='winedbg.exe=d;ucrtbase=n,b'
export PATH=$home/tools/bin:$home/zig/ziglang:$PATH

# Python cannot open its standard streams under Wine unless all three are pipes.
python_exe() { true | wine "$windows_python/python.exe" "$@" 2>&1 | cat; }

# stand_in PROGRAM EXE makes a Windows program that runs a Linux one.
stand_in() { $mingw-gcc -municode -DPROGRAM="\"$1\"" tools/run_on_host.c -o "$2"; }

recipe=$(pwd | cat - pyproject.toml tools/test_under_wine.sh tools/run_on_host.c | cksum)
if [ "$(cat "$home/ready" 2>/dev/null)" != "$recipe" ]; then
  mkdir -p "$home"
  [ -e "$windows_python/python.exe" ] ||
    micromamba create -qy -p "$windows_python" --platform win-64 -c conda-forge python=$python_version
  wineboot -i
  wine winecfg -v win10
  # numpy needs complex functions that Wine's own C runtime lacks.
  cp --remove-destination "$windows_python/ucrtbase.dll" "$system32/"
  # Wheels written in Rust ask this library for random bytes, and Wine 8 has none.
  [ -e "$system32/bcryptprimitives.dll" ] ||
    $mingw-gcc -shared -o "$system32/bcryptprimitives.dll" -x c - -ladvapi32 <<'C'
#include <windows.h>
BOOLEAN NTAPI SystemFunction036(PVOID, ULONG);
__declspec(dllexport) BOOL WINAPI ProcessPrng(PBYTE to, SIZE_T n) { return SystemFunction036(to, n); }
C
  python3 -m venv --clear "$home/tools"
  "$home/tools/bin/pip" install -q uv
  uv pip install -q --target "$packages" --link-mode copy \
    --python-version $python_version --python-platform x86_64-pc-windows-msvc \
    -r pyproject.toml --all-extras pip hatchling editables
  uv pip uninstall -q --system --target "$packages" "${left_out[@]}"
  python_exe -m pip install -q --no-index --no-deps --no-build-isolation -e .

  stand_in $mingw-gcc "$windows_python/Library/bin/cc.exe"
  stand_in $mingw-g++ "$windows_python/Library/bin/c++.exe"
  # zig.exe locks its cache with a form of NtLockFile that Wine lacks, so Linux's zig does its work.
  uv pip install -q --target "$home/zig" "$(uv pip freeze -q --target "$packages" | grep ^ziglang=)"
  stand_in zig "$packages/ziglang/zig.exe"
  echo "$recipe" >"$home/ready"
fi

WINEPATH=$(for folder in "" /Scripts /Library/bin; do printf '%s;' "$(winepath -w "$windows_python$folder")"; done)
export WINEPATH
python_exe -m pytest -p no:cacheprovider "$@"
