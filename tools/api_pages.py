"""The API reference as Markdown, from the docstrings of the released names.

Signatures are read from the source, since `inspect` prints types differently in each Python.
"""

import ast
import inspect
import json
import textwrap
from collections import defaultdict
from collections.abc import Iterator
from importlib import import_module
from pathlib import Path
from pkgutil import resolve_name
from typing import Any, get_args

from twin.writers.tables import markdown_table

_INTERFACES = Path(__file__).resolve().parents[1] / "tests" / "compatibility"
_WIDTH = 100
MOVED = {
    "twin.captures.replay": "twin.replay",
    "twin.conformance.campaign": "twin.campaign",
    "twin.conformance.mutate": "twin.mutate",
    "twin.conformance.pool": "twin.pool",
    "twin.conformance.prove": "twin.prove",
    "twin.sim.design": "twin.design",
}

_INDEX = """\
# Python API

The names in this table stay compatible from release to release; any other may change.
[Driving a twin from Python](../../guide/python.md) is the introduction. Numbers are in base SI
units and °C, and a name that ends in `_ns` is in whole nanoseconds.

{modules}

## Import paths of release 0.1.0

Every path that release 0.1.0 documented keeps working, with no warning. These give the same
objects as their homes:

{moved}
"""


def released_names() -> list[str]:
    """What any release has offered, each as `module:name` or `module:Class.member`."""
    interfaces = (path.read_text("utf-8") for path in _INTERFACES.glob("*-interface.json"))
    return sorted({entry for text in interfaces for entry in json.loads(text)["names"]})


def home(entry: str) -> tuple[str, str]:
    """The module and name by which new code should import a released name."""
    path, _, name = entry.partition(":")
    module = import_module(MOVED.get(path, path))
    own_name = getattr(resolve_name(entry), "__name__", name)
    return module.__name__, own_name if own_name in module.__dict__.get("__all__", ()) else name


def pages() -> dict[str, str]:
    """The text of each page, by its file name. A package shares a page with its modules."""
    entries, modules = released_names(), defaultdict(list)
    moved = [(f"`{old}`", f"`{new}`") for old, new in MOVED.items()]
    for entry in entries:
        if "." not in entry.partition(":")[2]:
            path, name = home(entry)
            modules[path].append((name, entry))
            if not entry.endswith(f":{name}"):
                moved.append((f"`{entry.replace(':', '.')}`", f"`{path}.{name}`"))
    sections: dict[str, list[str | None]] = defaultdict(list)
    rows = []
    for path, names in sorted(modules.items()):
        page = ".".join(path.split(".")[:2]) + ".md"
        sections[page] += [f"# `{path}`", inspect.getdoc(import_module(path))]
        for name, entry in names:
            members = {each.rpartition(".")[2] for each in entries if each.startswith(f"{entry}.")}
            sections[page] += _entry(name, resolve_name(entry), members)
        link = f"[`{path}`]({page}#{path.replace('.', '')})"
        rows.append((link, ", ".join(f"`{name}`" for name, _ in names)))
    index = _INDEX.format(
        modules=markdown_table(("module", "names"), rows),
        moved=markdown_table(("in 0.1.0", "home"), moved),
    )
    each = {page: "\n\n".join(filter(None, parts)) + "\n" for page, parts in sections.items()}
    return {"README.md": index, **each}


def _entry(name: str, thing: Any, members: set[str]) -> Iterator[str]:
    yield f"## `{name}`"
    if inspect.isclass(thing):
        yield from _class(name, thing, members)
    elif inspect.isfunction(inspect.unwrap(thing)):
        yield from (_signature(name, thing), _docstring(thing))
    elif union := get_args(thing):
        yield "One of " + ", ".join(f"`{member.__name__}`" for member in union) + "."
    else:
        yield f"A `{'Path' if isinstance(thing, Path) else type(thing).__name__}`."


def _class(name: str, cls: type, members: set[str]) -> Iterator[str]:
    """With no `members` named, it shows each public one that has a docstring."""
    own = [base for base in reversed(cls.__mro__) if base.__module__.startswith("twin.")]
    body = [node for base in own for node in _source(base).body]
    methods = {node.name: node for node in body if isinstance(node, ast.FunctionDef)}
    declared = {ast.unparse(node.target): node for node in body if isinstance(node, ast.AnnAssign)}
    fields = [_field(node) for field, node in declared.items() if not field.startswith("_")]
    fields = [field for field in fields if "ClassVar" not in field]
    if "__init__" in methods:
        yield _signature(name, inspect.getattr_static(cls, "__init__"))
    if fields:
        yield _code(f"class {name}:\n" + textwrap.indent("\n".join(fields), "    "))
    if issubclass(cls, Exception):
        yield f"A subclass of `{cls.__bases__[0].__name__}`."
    yield _docstring(cls)
    if "__init__" in methods:
        yield ast.get_docstring(methods["__init__"]) or ""
    for member, node in methods.items():
        docstring = ast.get_docstring(node) or ""
        if member in members or (not members and docstring and not member.startswith("_")):
            yield f"### `{name}.{member}`"
            if inspect.isfunction(method := getattr(cls, member)) or inspect.ismethod(method):
                yield _signature(member, method)
            elif node.returns:
                yield _code(f"{member}: {ast.unparse(node.returns)}")
            yield docstring


def _field(node: ast.AnnAssign) -> str:
    declaration = f"{ast.unparse(node.target)}: {ast.unparse(node.annotation)}"
    if node.value is None:
        return declaration
    default = "..." if isinstance(node.value, ast.Call) else ast.unparse(node.value)
    return f"{declaration} = {default}"


def _source(thing: Any) -> Any:
    return ast.parse(textwrap.dedent(inspect.getsource(thing))).body[0]


def _docstring(thing: Any) -> str:
    """The one that was written, and not one that is inherited or made up by `dataclass`."""
    return ast.get_docstring(_source(thing)) or ""


def _signature(name: str, function: Any) -> str:
    node, parameters = _source(function), inspect.signature(function).parameters.values()
    written = {each.arg: each for each in ast.walk(node.args) if isinstance(each, ast.arg)}
    parts: list[str] = []
    for each in parameters:
        if each.name == "self":
            continue
        if each.kind is each.KEYWORD_ONLY and not any(part.startswith("*") for part in parts):
            parts.append("*")
        stars = "*" * (each.kind is each.VAR_POSITIONAL) + "**" * (each.kind is each.VAR_KEYWORD)
        default = "" if each.default is each.empty else f" = {_shown(each.default)}"
        parts.append(stars + ast.unparse(written[each.name]) + default)
    returns = f" -> {ast.unparse(node.returns)}" if node.returns and node.name != "__init__" else ""
    line = f"{name}({', '.join(parts)}){returns}"
    tall = "\n".join([f"{name}(", *(f"    {part}," for part in parts), f"){returns}"])
    return _code(line if len(line) <= _WIDTH else tall)


def _shown(default: object) -> str:
    plain = default is None or isinstance(default, str | int | float | tuple)
    return repr(default) if plain else "..."


def _code(text: str) -> str:
    return f"```python\n{text}\n```"
