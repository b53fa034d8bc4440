"""Record what a release saves, for tests/compatibility to open in every later one.

Run it with that release installed: `python record_release.py CHECKOUT OUT.zip`.
"""

import io
import json
import pickle
import sys
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from twin import Twin
from twin.library import builtin
from twin.sim.board import load_board

LATER = "31.1 ms"
_FOLDERS = ("spec", "properties", "examples/new_chip")


class _PortablePickler(pickle.Pickler):
    """A PosixPath cannot be unpickled on Windows, where the tests run too."""

    def reducer_override(self, thing: Any) -> Any:
        return (Path, (thing.as_posix(),)) if isinstance(thing, Path) else NotImplemented


def _moments(board: str) -> Iterator[tuple[str, Twin]]:
    """One twin, stopped in each of several conditions."""
    twin = Twin(board, record=True)
    yield "unpowered", twin
    nominal = dict(load_board(board).nominal)
    twin.set(nominal)
    for moment, wait in (("waking", "0.3 ms"), ("starting", "3 ms"), ("lit", "40 ms")):
        twin.advance(wait)
        yield moment, twin
    dimming_pin = next(pin for pin in ("PWM", "EN", "EN1") if pin in twin.ports)
    twin.set({dimming_pin: {"frequency": 500, "duty": 0.9}, "TA": {"to": 60, "over": "1 s"}})
    twin.advance("3.9 ms")
    yield "dimming", twin
    twin.set(nominal)
    twin.inject("string_open", channel=2, **({"chip": "U1"} if "U1.ILED1" in twin.ports else {}))
    for moment, wait in (("faulting", "10 us"), ("faulted", "20 ms")):
        twin.advance(wait)
        yield moment, twin


def _observed(twin: Twin) -> dict[str, Any]:
    return dict(zip(twin.columns, twin.values(), strict=True))


def record(checkout: Path, archive: zipfile.ZipFile) -> None:
    """Add the release's YAML files, and each board's snapshots and pickle."""
    for folder in _FOLDERS:
        for path in sorted((checkout / folder).rglob("*.yaml")):
            archive.write(path, path.relative_to(checkout).as_posix())
    for board in builtin("board"):
        saved = {}
        for moment, twin in _moments(board):
            snapshot, now, later = twin.snapshot(), _observed(twin), Twin(board)
            later.restore(snapshot)
            later.advance(LATER)
            saved[moment] = {"snapshot": snapshot, "now": now, "later": _observed(later)}
            if moment == "dimming":
                _PortablePickler(pickled := io.BytesIO()).dump(twin)
                archive.writestr(f"pickles/{board}.pickle", pickled.getvalue())
        archive.writestr(f"snapshots/{board}.json", json.dumps(saved))


if __name__ == "__main__":
    with zipfile.ZipFile(sys.argv[2], "w", zipfile.ZIP_LZMA) as out:
        record(Path(sys.argv[1]), out)
