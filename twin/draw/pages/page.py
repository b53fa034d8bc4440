"""The shell that all HTML pages share: one offline file, one stylesheet, all text escaped."""

import json
from collections.abc import Iterable, Sequence
from functools import cache
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

_ASSETS = Path(__file__).with_name("assets")


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=FileSystemLoader(_ASSETS),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals["table"] = table
    return environment


def asset(name: str) -> str:
    """The text of a stylesheet or script that ships with the package."""
    return (_ASSETS / name).read_text(encoding="utf-8")


def render(template: str, **values: object) -> Markup:
    """Fill one of the package's templates."""
    return Markup(_environment().get_template(template).render(**values))


def page(
    title: str,
    body: Markup,
    *,
    subtitle: str = "",
    styles: Sequence[str] = (),
    scripts: Sequence[str] = (),
    data: object = None,
) -> str:
    """A whole HTML document. `styles` and `scripts` are trusted source text.

    `data` becomes JSON in the element with the id `data`.
    """
    encoded = json.dumps(data, separators=(",", ":"), allow_nan=False).replace("<", "\\u003c")
    document = render(
        "page.html",
        title=title,
        subtitle=subtitle,
        body=body,
        styles=[Markup(style) for style in (asset("page.css"), *styles)],
        scripts=[Markup(script) for script in scripts],
        data=None if data is None else Markup(encoded),
    )
    return f"{document}\n"


def table(headings: Sequence[object], rows: Iterable[Sequence[object]]) -> Markup:
    """A table whose cells are escaped, unless they are `Markup`."""
    return render("table.html", headings=headings, rows=rows)


def badge(text: str, tone: str) -> Markup:
    """A coloured label; `tone` is good, warn or bad."""
    return Markup('<span class="badge {}">{}</span>').format(tone, text)
