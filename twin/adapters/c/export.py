"""Writing a chip's C, and an example host, to a folder."""

from pathlib import Path
from typing import Any

from twin.adapters.c.chip import CChip
from twin.chart import Chart
from twin.chart.c.text import prefix_for
from twin.errors import InputError, Location, quoted
from twin.files import PathLike, write_text
from twin.sim.board import Board

_MAIN = "main.c"


def export_c(
    board: PathLike | Board | Chart, folder: PathLike, *, prefix: str | None = None, **options: Any
) -> list[str]:
    """Write the chip of `board` (a built-in name, a file, a `Board` or a `Chart`) as C99.

    `folder` also gets an example `main.c`, unless it has one that differs. `prefix` starts each
    name in C, and is by default the chip's. `options` are keywords of `Twin`, and give the default
    settings. Returns any warnings.
    """
    if prefix is not None and prefix != prefix_for(prefix):
        message = f"{quoted(prefix)} cannot start the names in C"
        raise InputError(message, hint=f"use {prefix_for(prefix)}")
    if Path(folder).exists() and not Path(folder).is_dir():
        raise InputError("this is a file, not a folder", Location(str(folder)))
    chip = CChip(board, prefix, **options)
    files, warnings = chip.files(), list(chip.notices)
    example, main = _example(chip), Path(folder, _MAIN)
    if main.is_file() and main.read_bytes() != example.encode():
        warnings.append(f"{main} was kept, as it may be yours: delete it to get a new example")
    else:
        files[_MAIN] = example
    for name, text in files.items():
        write_text(Path(folder, name), text)
    return warnings


def _example(chip: CChip) -> str:
    strings = chip.board.fitted_strings() if chip.board else ()
    volts = {pin: each.series * each.vf for each in strings for pin in each.pins}
    channels = range(1, chip.chart.channels + 1)
    return chip.program.render(
        Path(__file__).with_name("main.c.j2"),
        name=chip.name,
        nominal=chip.sources(chip.nominal),
        string_volts=[round(volts.get(channel, 0.0), 6) for channel in channels] if volts else [],
    )
