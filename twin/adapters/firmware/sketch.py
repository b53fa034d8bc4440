"""An Arduino sketch as C++, the way the Arduino tools make it."""

import json
import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from twin.files import read_text

_LINE_MARKER = re.compile(r'^(?=# \d+ ")', re.MULTILINE)
_IN_SKETCH = re.compile(r'# \d+ ".*\.ino"', re.IGNORECASE)
_NOT_CODE = re.compile(
    r"""R"(\w*)\(.*?\)\1"|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|^\#[^\n]*""",
    re.DOTALL | re.MULTILINE,
)
# A result type, a name and plain parameters. Members and default arguments need no prototype.
_SIGNATURE = re.compile(r"(?!(?:template|namespace|extern)\b)[\w:<>, *&]+[ *&]\w+ ?\([^={};]*\)")


def has_main_loop(source: Path) -> bool:
    """Whether a C++ file is a sketch in all but name, as PlatformIO's main.cpp is."""
    text = source.read_bytes()
    return b"Arduino.h" in text and bool(re.search(rb"\bvoid\s+loop\s*\(", text))


def has_own_yield(source: Path) -> bool:
    """Whether a file replaces the core's empty `yield`."""
    return bool(re.search(rb"\bvoid\s+yield\s*\([^)]*\)\s*\{", source.read_bytes()))


def joined(tabs: Sequence[Path]) -> str:
    """One unit of a sketch's files."""
    names = (json.dumps(tab.as_posix(), ensure_ascii=False) for tab in tabs)
    texts = (f"#line 1 {name}\n{read_text(tab)}\n" for name, tab in zip(names, tabs, strict=True))
    return f"#include <Arduino.h>\n{''.join(texts)}"


def with_prototypes(text: str) -> str:
    """A preprocessed sketch, with the prototypes that it lacks before its first function."""
    code = "".join(map(_sketch_code, _LINE_MARKER.split(text)))
    heads = list(_function_heads(code))
    first = next((start for start, _, has_body in heads if has_body), None)
    if first is None:
        return text
    declared = {_name(signature) for _, signature, has_body in heads if not has_body}
    defined = [signature for _, signature, has_body in heads if has_body]
    names = [_name(signature) for signature in defined]
    prototypes = "".join(
        f"{signature}; "
        for signature, name in zip(defined, names, strict=True)
        if name not in declared or names.count(name) > 1
    )
    return f"{text[:first]}{prototypes}{text[first:]}"


def _sketch_code(piece: str) -> str:
    """Text from one line marker to the next, with blanks for all but the code of an .ino file."""
    if not _IN_SKETCH.match(piece):
        return " " * len(piece)
    return _NOT_CODE.sub(lambda found: " " * len(found[0]), piece)


def _name(signature: str) -> str:
    return re.split(r"[ *&]", signature.partition("(")[0].strip())[-1]


def _function_heads(code: str) -> Iterator[tuple[int, str, bool]]:
    """Where each function at the top level starts, its signature, and whether a body follows."""
    depth, start = 0, 0
    for mark in re.finditer(r"[{};]", code):
        head = code[start : mark.start()].lstrip()
        if not depth and _SIGNATURE.fullmatch(signature := " ".join(head.split())):
            yield mark.start() - len(head), signature, mark[0] == "{"
        depth += {"{": 1, "}": -1}.get(mark[0], 0)
        start = mark.end()
