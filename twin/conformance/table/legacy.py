"""What tables of release 0.1.0 may say, beyond the language that they share with charts."""

import ast
import re
from functools import lru_cache

from twin.expr.arithmetic import HUGE
from twin.expr.checker import is_zero
from twin.expr.dimensions import PLAIN
from twin.expr.tree import Node
from twin.names import fold

ANY_UNIT = "any unit"
"""The `member` of a node that is exempt from the unit rules."""

# These run over channels even if nothing in them differs by channel. Each has its `Node.op`.
AGGREGATES = {"any": "any", "all": "all", "total": "sum", "lowest": "lowest", "highest": "highest"}

_PYTHON = re.compile(
    r"""\#.*
      | (?P<equals>[=!]=[\s(]*)(?P<quote>['"])(?P<choice>.*?)(?P=quote)
      | (?<![\w.])(?P<number>
            0x[\da-f_]+ | 0[ob][\d_]+ | [\d.]+_[\d_.]*(?:e[-+]?\d+)? | [\d.]+e[-+]?\d{3,}
        )(?!\w)""",
    re.VERBOSE | re.DOTALL | re.IGNORECASE,
)


@lru_cache(maxsize=4096)
def respell(text: str) -> str:
    """The text without Python's comments, quoted choices and numbers such as 1_000 or 0x10."""
    return _PYTHON.sub(_respelt, text)


def _respelt(found: re.Match[str]) -> str:
    if found["quote"]:
        return f"{found['equals']}_{fold(found['choice'])}"
    try:
        return repr(min(ast.literal_eval(found["number"]), HUGE)) if found["number"] else ""
    except (SyntaxError, ValueError):
        return found[0]


def fits_any_unit(node: Node) -> bool:
    """Whether a quantity is a bare 0 or marked ANY_UNIT, or takes its unit from one that is."""
    if node.member == ANY_UNIT or is_zero(node):
        return True
    if node.dimension is None or (node.op == "mod" and node.dimension == PLAIN):
        return False
    exempt = [fits_any_unit(arg) for arg in node.args if arg.dimension]
    return any(exempt) and (node.op in ("*", "/") or all(exempt))
