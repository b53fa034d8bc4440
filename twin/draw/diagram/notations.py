"""A diagram as DOT, Mermaid or PlantUML text. Ids are made up, so names are only labels."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from html import escape

import graphviz  # type: ignore[import-untyped]

from twin.draw.canvas.scene import INK, WHITE
from twin.draw.canvas.text import one_line, wrap
from twin.draw.diagram.boxes import KIND_FILL, MARK_FILL, MARK_INK
from twin.draw.diagram.view import Arrow, Diagram, Mark, RegionView, StateView

_KIND_WORDS = {"latched": "latched", "auto_restart": "auto-restart"}
_KEY = "Double or thick border: latched fault. Dashed border: auto-restart fault."
_LINE_WIDTH = 190
_DOT_STYLES = {"latched": "bold", "auto_restart": "rounded,dashed"}


class _Names:
    """Ids, and the lines of text that all three notations show."""

    def __init__(self, diagram: Diagram) -> None:
        self.diagram = diagram
        self._ids: dict[tuple[str, str], str] = {}
        for number, region in enumerate(diagram.regions, 1):
            self._ids[region.name, ""] = f"r{number}"
            for count, name in enumerate(region.by_name, 1):
                self._ids[region.name, name] = (
                    f"r{number}_{count}_{re.sub('[^A-Za-z0-9]', '_', name)}"
                )

    def __call__(self, region: RegionView, state: str = "") -> str:
        return self._ids[region.name, state]

    def footnotes(self) -> list[str]:
        lines = [self.diagram.subtitle, _KEY]
        for note in self.diagram.notes:
            lines += [note.heading, *map(str, note.rows)]
        return [piece for line in lines for piece in wrap(line, 3 * _LINE_WIDTH, 10)]


def _title(state: StateView) -> str:
    return f"{state.heading} ({_KIND_WORDS[state.kind]})" if state.kind else state.heading


def _body(region: RegionView, state: StateView) -> list[str]:
    internal = [each for each in region.arrows if each.source == state.name and not each.target]
    return [line for each in (*state.rows, *internal) for line in _lines(each)]


def _lines(item: object) -> list[str]:
    return wrap(str(item), _LINE_WIDTH, 10)


def _moves(region: RegionView) -> list[tuple[Arrow, str]]:
    return [(arrow, arrow.target) for arrow in region.arrows if arrow.target]


def _fill(state: StateView) -> str:
    return MARK_FILL.get(state.mark, KIND_FILL.get(state.kind or "", WHITE))


def _plain(text: str) -> str:
    return one_line(text).replace("\u00a0", " ")


def to_dot(diagram: Diagram) -> str:
    """Graphviz source, with nested states as clusters."""
    names = _Names(diagram)
    font = {"fontname": "Helvetica", "fontsize": "10"}
    dot = graphviz.Digraph("chart", graph_attr=font, node_attr=font, edge_attr=font)
    dot.attr(compound="true", newrank="true", nodesep="0.5", ranksep="0.5")
    dot.attr(label=_dot_label(diagram.title, []), labeljust="l", labelloc="t")
    dot.attr("node", shape="box")
    dot.node("legend", _dot_label("Legend", names.footnotes()), shape="note")
    for region in diagram.regions:
        with dot.subgraph(name=f"cluster_{names(region)}") as cluster:
            cluster.attr(label=_dot_label(region.heading, _lines(region.about)))
            _add_dot_states(cluster, names, region, region.states)
            for arrow, target in _moves(region):
                _add_dot_edge(cluster, names, region, arrow, target)
    return str(dot.source)


def _dot_label(heading: str, lines: Sequence[str]) -> str:
    """An HTML-like label. The `graphviz` package passes these on unquoted, so escape them here."""

    def text(line: str) -> str:
        # Graphviz expands backslash sequences such as \N even in HTML-like labels.
        return str(graphviz.escape(escape(_plain(line)).replace("&#x27;", "'")))

    parts = [f"<b>{text(heading)}</b>"] if _plain(heading) else []
    return "<" + "".join(f'{part}<br align="left"/>' for part in (*parts, *map(text, lines))) + ">"


def _add_dot_states(
    dot: graphviz.Digraph, names: _Names, region: RegionView, states: Sequence[StateView]
) -> None:
    for state in states:
        name = names(region, state.name)
        look = {
            "label": _dot_label(_title(state), _body(region, state)),
            "style": _DOT_STYLES.get(state.kind or "", "rounded") + ",filled",
            "fillcolor": _fill(state),
            "color": MARK_INK.get(state.mark, INK),
        }
        if state.states:
            with dot.subgraph(name=f"cluster_{name}", graph_attr=look) as cluster:
                _add_dot_states(cluster, names, region, state.states)
        else:
            dot.node(name, peripheries="2" if state.kind == "latched" else None, **look)
        if state.initial:
            border = f"cluster_{name}" if state.states else None
            dot.node(f"{name}_start", shape="point", width="0.1")
            dot.edge(f"{name}_start", names(region, _first_leaf(state).name), lhead=border)


def _first_leaf(state: StateView) -> StateView:
    return next(inner for inner in state.walk() if not inner.states)


def _add_dot_edge(
    dot: graphviz.Digraph, names: _Names, region: RegionView, arrow: Arrow, target: str
) -> None:
    look, ends = {"label": _dot_label("", _lines(arrow))}, []
    for end, name, other in (("tail", arrow.source, target), ("head", target, arrow.source)):
        state = region.by_name[name]
        ends.append(names(region, _first_leaf(state).name))
        if state.states and name not in region.paths[other]:
            look[f"l{end}"] = f"cluster_{names(region, name)}"
        elif state.states:
            # Graphviz cannot end an edge on the border of the cluster that it runs in.
            look[f"{end}label"] = _dot_label("", [f"({name})"])
    if arrow.mark is not Mark.NONE:
        look["color"] = look["fontcolor"] = MARK_INK[arrow.mark]
    dot.edge(*ends, **look)


def to_mermaid(diagram: Diagram) -> str:
    """A Mermaid state diagram."""
    names = _Names(diagram)
    lines = ["stateDiagram-v2"]
    lines += (f"  %% {_mermaid(line)}" for line in (diagram.title, *names.footnotes()))
    looks: dict[str, list[str]] = {}
    for region in diagram.regions:
        lines.append(f'  state "{_mermaid(region.heading)}" as {names(region)} {{')
        lines += _mermaid_states(names, region, region.states, "    ")
        lines.append("  }")
        for arrow, target in _moves(region):
            label = "<br>".join(map(_mermaid, _lines(arrow)))
            lines.append(f"  {names(region, arrow.source)} --> {names(region, target)}: {label}")
        for state in region.by_name.values():
            border = {"latched": ",stroke-width:4px", "auto_restart": ",stroke-dasharray:6 3"}
            if state.kind or state.mark is not Mark.NONE:
                look = f"fill:{_fill(state)},color:{INK},stroke:{MARK_INK.get(state.mark, INK)}"
                look += border.get(state.kind or "", "")
                looks.setdefault(look, []).append(names(region, state.name))
    for number, (look, members) in enumerate(looks.items(), 1):
        lines += [f"  classDef look{number} {look}", f"  class {','.join(members)} look{number}"]
    return "\n".join(lines) + "\n"


def _mermaid(text: str) -> str:
    """Write as a character code all that Mermaid, Markdown or HTML could take for syntax."""
    syntax = r"[!-'*:;<>@\[-^`{-~]|(?<![^\W_])_|_(?![^\W_])|^[-+]|(?<=direction) |(?<=^\d)[.)] "
    return re.sub(
        syntax, lambda found: "".join(f"#{ord(c)};" for c in found[0]), _plain(text), flags=re.I
    )


def _mermaid_states(
    names: _Names, region: RegionView, states: Sequence[StateView], indent: str
) -> Iterator[str]:
    for state in states:
        name, body = names(region, state.name), _body(region, state)
        if state.states:
            # Mermaid gives a nest's title one line, so its outputs go in a box of their own.
            yield f'{indent}state "{_mermaid(_title(state))}" as {name} {{'
            if body:
                text = "<br>".join(map(_mermaid, [f"throughout {state.name}:", *body]))
                yield f'{indent}  state "{text}" as {name}_outputs'
            yield from _mermaid_states(names, region, state.states, indent + "  ")
            yield f"{indent}}}"
        else:
            text = "<br>".join([f"<b>{_mermaid(_title(state))}</b>", *map(_mermaid, body)])
            yield f'{indent}state "{text}" as {name}'
        if state.initial:
            yield f"{indent}[*] --> {name}"


def to_plantuml(diagram: Diagram) -> str:
    """A PlantUML state diagram."""
    names = _Names(diagram)
    lines = ["@startuml", "hide empty description", f"title {_plantuml(diagram.title)}"]
    for region in diagram.regions:
        lines.append(f'state "{_plantuml(region.heading)}" as {names(region)} {{')
        lines += _plantuml_states(names, region, region.states, "  ")
        for arrow, target in _moves(region):
            colour = f"[{MARK_INK[arrow.mark]}]" if arrow.mark is not Mark.NONE else ""
            label = r"\n".join(map(_plantuml, _lines(arrow)))
            lines.append(
                f"  {names(region, arrow.source)} -{colour}-> {names(region, target)} : {label}"
            )
        lines.append("}")
    legend = map(_plantuml, names.footnotes())
    return "\n".join([*lines, "legend left", *legend, "endlegend", "@enduml\n"])


def _plantuml(text: str) -> str:
    """Write as a code point all that Creole or the preprocessor could take for syntax."""
    syntax = r"[!-'*<>@\[-^`{-~]|([-_/=.])(?=\1)|^[-+=/]|^[eE](?=(?i:nd) ?(?i:legend))"
    return re.sub(syntax, lambda found: f"<U+{ord(found[0]):04X}>", _plain(text))


def _plantuml_states(
    names: _Names, region: RegionView, states: Sequence[StateView], indent: str
) -> Iterator[str]:
    for state in states:
        name = names(region, state.name)
        border = {"latched": ";line.bold", "auto_restart": ";line.dashed"}.get(state.kind or "", "")
        start = f'{indent}state "{_plantuml(_title(state))}" as {name} {_fill(state)}{border}'
        if state.states:
            yield f"{start} {{"
            yield from _plantuml_states(names, region, state.states, indent + "  ")
            yield f"{indent}}}"
        else:
            yield start
        yield from (f"{indent}{name} : {_plantuml(line)}" for line in _body(region, state))
        if state.initial:
            yield f"{indent}[*] --> {name}"
