"""A diagram as DOT, Mermaid or PlantUML. Ids are generated, so a chart's names are only labels."""

import re
from collections.abc import Iterator, Sequence
from html import escape

import graphviz  # type: ignore[import-untyped]

from twin.draw.canvas.colours import FOREGROUND, WHITE
from twin.draw.canvas.text import plain, wrap
from twin.draw.diagram.model import Arrow, Diagram, RegionView, StateView
from twin.draw.diagram.style import KIND_FILL, flowchart_key

_LEGEND = "Double or thick border: latched fault. Dashed border: auto-restart fault."
_LINE_WIDTH = 190
_DOT_STYLES = {"latched": "bold", "auto_restart": "rounded,dashed"}


class _Ids:
    """The generated id of each region and state."""

    def __init__(self, diagram: Diagram) -> None:
        self._ids: dict[tuple[str, str], str] = {}
        for number, region in enumerate(diagram.regions, 1):
            self._ids[region.name, ""] = f"r{number}"
            for count, name in enumerate(region.by_name, 1):
                ascii_name = re.sub("[^A-Za-z0-9]", "_", name)
                self._ids[region.name, name] = f"r{number}_{count}_{ascii_name}"

    def __call__(self, region: RegionView, state: str = "") -> str:
        return self._ids[region.name, state]


def _footnotes(diagram: Diagram) -> list[str]:
    lines = [diagram.subtitle, _LEGEND]
    if diagram.is_flowchart:
        lines.append(flowchart_key(diagram.regions[0]))
    for note in diagram.notes:
        lines += [note.heading, *map(str, note.rows)]
    return [piece for line in lines for piece in wrap(line, 3 * _LINE_WIDTH, 10)]


def _title(state: StateView) -> str:
    return f"{state.heading} ({state.kind.replace('_', '-')})" if state.kind else state.heading


def _body(region: RegionView, state: StateView) -> list[str]:
    internal = [each for each in region.arrows if each.source == state.name and not each.target]
    return [line for each in (*state.rows, *internal) for line in _lines(each)]


def _lines(item: object) -> list[str]:
    return wrap(str(item), _LINE_WIDTH, 10)


def _external_arrows(region: RegionView) -> list[tuple[Arrow, str]]:
    return [(arrow, arrow.target) for arrow in region.arrows if arrow.target]


def _ends(
    ids: _Ids, region: RegionView, arrow: Arrow, target: str, *, on_borders: bool
) -> tuple[str, str]:
    """The ids of an arrow's ends, where a box may stand in for a state that holds others.

    Neither tool can draw an arrow between a state and one inside it. Other arrows may end
    `on_borders`, but not in Mermaid, which then puts their labels on top of each other.
    """

    def end(name: str, other: str, box: str) -> str:
        needs_box = region.by_name[name].states and (not on_borders or name in region.paths[other])
        return ids(region, name) + (box if needs_box else "")

    return end(arrow.source, target, "_anywhere"), end(target, arrow.source, "_enter")


def _stand_ins(
    ids: _Ids, region: RegionView, state: StateView, *, on_borders: bool
) -> dict[str, str]:
    """The text of each box that `_ends` needs inside a state, by its id."""
    arrows = _external_arrows(region)
    used = {end for each in arrows for end in _ends(ids, region, *each, on_borders=on_borders)}
    name = ids(region, state.name)
    texts = {f"{name}_anywhere": "anywhere in", f"{name}_enter": "enter"}
    return {box: f"{text} {state.name}" for box, text in texts.items() if box in used}


def _start(ids: _Ids, region: RegionView, state: StateView, *, on_borders: bool) -> str:
    """Where the arrow to an initial state begins: at its parent's box for entering, or a dot."""
    for parent in region.paths[state.name][-2:-1]:
        box = f"{ids(region, parent)}_enter"
        if box in _stand_ins(ids, region, region.by_name[parent], on_borders=on_borders):
            return box
    return "[*]"


def _fill(state: StateView) -> str:
    return state.highlight.fill or KIND_FILL.get(state.kind or "", WHITE)


def to_dot(diagram: Diagram) -> str:
    """Graphviz source, with nested states as clusters."""
    ids = _Ids(diagram)
    font = {"fontname": "Helvetica", "fontsize": "10"}
    dot = graphviz.Digraph("chart", graph_attr=font, node_attr=font, edge_attr=font)
    dot.attr(compound="true", newrank="true", nodesep="0.5", ranksep="0.5")
    dot.attr(label=_dot_label(diagram.title, []), labeljust="l", labelloc="t")
    dot.attr("node", shape="box")
    dot.node("legend", _dot_label("Legend", _footnotes(diagram)), shape="note")
    for region in diagram.regions:
        with dot.subgraph(name=f"cluster_{ids(region)}") as cluster:
            cluster.attr(label=_dot_label(region.heading, _lines(region.about)))
            _add_dot_states(cluster, ids, region, region.states)
            for arrow, target in _external_arrows(region):
                _add_dot_edge(cluster, ids, region, arrow, target)
    return str(dot.source)


def _dot_label(heading: str, lines: Sequence[str]) -> str:
    """An HTML-like label. The `graphviz` package passes these on unquoted, so escape them here."""

    def text(line: str) -> str:
        # Graphviz expands backslash sequences such as \N even in HTML-like labels.
        return str(graphviz.escape(escape(plain(line)).replace("&#x27;", "'")))

    parts = [f"<b>{text(heading)}</b>"] if plain(heading) else []
    return "<" + "".join(f'{part}<br align="left"/>' for part in (*parts, *map(text, lines))) + ">"


def _add_dot_states(
    dot: graphviz.Digraph, ids: _Ids, region: RegionView, states: Sequence[StateView]
) -> None:
    for state in states:
        name = ids(region, state.name)
        style = {
            "label": _dot_label(_title(state), _body(region, state)),
            "style": _DOT_STYLES.get(state.kind or "", "rounded") + ",filled",
            "fillcolor": _fill(state),
            "color": state.highlight.colour or FOREGROUND,
        }
        if state.states:
            with dot.subgraph(name=f"cluster_{name}", graph_attr=style) as cluster:
                _add_dot_states(cluster, ids, region, state.states)
        else:
            dot.node(name, peripheries="2" if state.kind == "latched" else None, **style)
        if state.initial:
            border = f"cluster_{name}" if state.states else None
            dot.node(f"{name}_start", shape="point", width="0.1")
            dot.edge(f"{name}_start", ids(region, _first_leaf(state).name), lhead=border)


def _first_leaf(state: StateView) -> StateView:
    return next(inner for inner in state.walk() if not inner.states)


def _add_dot_edge(
    dot: graphviz.Digraph, ids: _Ids, region: RegionView, arrow: Arrow, target: str
) -> None:
    style, ends = {"label": _dot_label("", _lines(arrow))}, []
    for end, name, other in (("tail", arrow.source, target), ("head", target, arrow.source)):
        state = region.by_name[name]
        ends.append(ids(region, _first_leaf(state).name))
        if state.states and name not in region.paths[other]:
            style[f"l{end}"] = f"cluster_{ids(region, name)}"
        elif state.states:
            # Graphviz cannot end an edge on the border of the cluster that it runs in.
            style[f"{end}label"] = _dot_label("", [f"({name})"])
    if arrow.highlight:
        style["color"] = style["fontcolor"] = arrow.highlight.colour
    dot.edge(*ends, **style)


def to_mermaid(diagram: Diagram) -> str:
    """A Mermaid state diagram."""
    ids = _Ids(diagram)
    # On a curved arrow Mermaid moves the label out of the room that was kept for it.
    lines = ["stateDiagram-v2", '  %%{init: {"flowchart": {"curve": "linear"}}}%%']
    lines += (f"  %% {_mermaid(line)}" for line in (diagram.title, *_footnotes(diagram)))
    styles: dict[str, list[str]] = {}
    for region in diagram.regions:
        lines.append(f'  state "{_mermaid(region.heading)}" as {ids(region)} {{')
        lines += _mermaid_states(ids, region, region.states, "    ")
        lines.append("  }")
        lines += _mermaid_arrows(ids, region)
        for state in region.by_name.values():
            border = {"latched": ",stroke-width:4px", "auto_restart": ",stroke-dasharray:6 3"}
            if state.kind or state.highlight:
                stroke = state.highlight.colour or FOREGROUND
                style = f"fill:{_fill(state)},color:{FOREGROUND},stroke:{stroke}"
                style += border.get(state.kind or "", "")
                styles.setdefault(style, []).append(ids(region, state.name))
    for number, (style, members) in enumerate(styles.items(), 1):
        lines += [f"  classDef look{number} {style}", f"  class {','.join(members)} look{number}"]
    return "\n".join(lines) + "\n"


def _mermaid_arrows(ids: _Ids, region: RegionView) -> Iterator[str]:
    """Mermaid keeps only one loop on a state, so loops share an arrow."""
    loops: dict[str, list[str]] = {}
    for arrow, target in _external_arrows(region):
        tail, head = _ends(ids, region, arrow, target, on_borders=False)
        label = "<br>".join(map(_mermaid, _lines(arrow)))
        if tail == head:
            loops.setdefault(tail, []).append(label)
        else:
            yield f"  {tail} --> {head}: {label}"
    for name, labels in loops.items():
        yield f"  {name} --> {name}: {'<br>— or —<br>'.join(labels)}"


def _mermaid(text: str) -> str:
    """Write as a character code all that Mermaid, Markdown or HTML could take for syntax."""
    syntax = r"[!-'*:;<>@\[-^`{-~]|(?<![^\W_])_|_(?![^\W_])|^[-+]|(?<=direction) |(?<=^\d)[.)] "
    return re.sub(
        syntax, lambda found: "".join(f"#{ord(c)};" for c in found[0]), plain(text), flags=re.I
    )


def _mermaid_states(
    ids: _Ids, region: RegionView, states: Sequence[StateView], indent: str
) -> Iterator[str]:
    for state in states:
        name, body = ids(region, state.name), _body(region, state)
        if state.states:
            # A composite state's title is one line in Mermaid, so its outputs get their own box.
            yield f'{indent}state "{_mermaid(_title(state))}" as {name} {{'
            if body:
                text = "<br>".join(map(_mermaid, [f"throughout {state.name}:", *body]))
                yield f'{indent}  state "{text}" as {name}_outputs'
            for box, text in _stand_ins(ids, region, state, on_borders=False).items():
                yield f'{indent}  state "<i>{_mermaid(text)}</i>" as {box}'
            yield from _mermaid_states(ids, region, state.states, indent + "  ")
            yield f"{indent}}}"
        else:
            text = "<br>".join([f"<b>{_mermaid(_title(state))}</b>", *map(_mermaid, body)])
            yield f'{indent}state "{text}" as {name}'
        if state.initial:
            yield f"{indent}{_start(ids, region, state, on_borders=False)} --> {name}"


def to_plantuml(diagram: Diagram) -> str:
    """A PlantUML state diagram."""
    ids = _Ids(diagram)
    # PlantUML crops a larger picture without a word.
    lines = ["@startuml", "scale max 4000*4000", "hide empty description"]
    lines.append(f"title {_plantuml(diagram.title)}")
    regions = ["\n".join(_plantuml_region(ids, region)) for region in diagram.regions]
    if len(regions) > 1:
        # Concurrent regions are laid out one by one. Given all at once, Graphviz loses arrows.
        regions = ['state "regions" as chip {', "\n||\n".join(regions), "}"]
    legend = map(_plantuml, _footnotes(diagram))
    return "\n".join([*lines, *regions, "legend left", *legend, "endlegend", "@enduml\n"])


def _plantuml_region(ids: _Ids, region: RegionView) -> Iterator[str]:
    yield f'state "{_plantuml(region.heading)}" as {ids(region)} {{'
    yield from _plantuml_states(ids, region, region.states, "  ")
    for arrow, target in _external_arrows(region):
        colour = f"[{arrow.highlight.colour}]" if arrow.highlight else ""
        label = r"\n".join(map(_plantuml, _lines(arrow)))
        tail, head = _ends(ids, region, arrow, target, on_borders=True)
        yield f"  {tail} -{colour}-> {head} : {label}"
    yield "}"


def _plantuml(text: str) -> str:
    """Write as a code point all that Creole or the preprocessor could take for syntax."""
    syntax = r"[!-'*<>@\[-^`{-~]|([-_/=.])(?=\1)|^[-+=/]|^[eE](?=(?i:nd) ?(?i:legend))"
    return re.sub(syntax, lambda found: f"<U+{ord(found[0]):04X}>", plain(text))


def _plantuml_states(
    ids: _Ids, region: RegionView, states: Sequence[StateView], indent: str
) -> Iterator[str]:
    for state in states:
        name = ids(region, state.name)
        border = {"latched": ";line.bold", "auto_restart": ";line.dashed"}.get(state.kind or "", "")
        start = f'{indent}state "{_plantuml(_title(state))}" as {name} {_fill(state)}{border}'
        if state.states:
            yield f"{start} {{"
            for box, text in _stand_ins(ids, region, state, on_borders=True).items():
                yield f'{indent}  state "//{_plantuml(text)}//" as {box} {WHITE};line.dotted'
            yield from _plantuml_states(ids, region, state.states, indent + "  ")
            yield f"{indent}}}"
        else:
            yield start
        yield from (f"{indent}{name} : {_plantuml(line)}" for line in _body(region, state))
        if state.initial:
            yield f"{indent}{_start(ids, region, state, on_borders=True)} --> {name}"
