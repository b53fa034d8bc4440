"""An Arduino sketch as C++, the way the Arduino tools make it."""

import json
import re
from collections.abc import Sequence
from pathlib import Path

from twin.files import read_text

_NOT_CODE = re.compile(
    r"""//[^\n]*|/\*.*?\*/|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|^[ \t]*\#(?:\\\n|[^\n])*""",
    re.DOTALL | re.MULTILINE,
)
# A result type, a name and plain parameters. Members and default arguments need no prototype.
_SIGNATURE = re.compile(
    r"\s*(?!template|namespace|extern)([\w:<>,\s*&]+[\s*&]\w+\s*\([^={};]*\))\s*"
)
_MAIN = """
extern "C" void twin_sketch_main(void)
{
    static bool has_started;
    if (!has_started)
        has_started = true, setup();
    for (;;)
        loop();
}
"""


def as_cpp(tabs: Sequence[Path]) -> str:
    """One unit of a sketch's files. Prototypes go before its first function, as Arduino's do."""
    text = "".join(f"{_line(1, tab)}{read_text(tab)}\n" for tab in tabs)
    functions = _functions(_NOT_CODE.sub(lambda found: re.sub(r"[^\n]", " ", found[0]), text))
    if functions:
        first = functions[0][0]
        marker = text.rfind("#line 1 ", 0, first)
        tab = tabs[text.count("#line 1 ", 0, marker)]
        prototypes = "".join(f"{' '.join(signature.split())};\n" for _, signature in functions)
        resumed = _line(text.count("\n", marker, first), tab)
        text = f"{text[:first]}\n{prototypes}{resumed}{text[first:]}"
    return f"#include <Arduino.h>\n{text}{_MAIN}"


def _line(number: int, file: Path) -> str:
    return f"#line {number} {json.dumps(file.as_posix(), ensure_ascii=False)}\n"


def _functions(code: str) -> list[tuple[int, str]]:
    """Where each function at the top level starts, and its signature."""
    found, depth, start = [], 0, 0
    for mark in re.finditer(r"[{};]", code):
        if (
            mark[0] == "{"
            and not depth
            and (head := _SIGNATURE.fullmatch(code, start, mark.start()))
        ):
            found.append((head.start(1), head[1]))
        depth += {"{": 1, "}": -1}.get(mark[0], 0)
        start = mark.end()
    return found
