"""Making a chart's names and texts safe in C, and laying lines out. The result is ASCII."""

import math
import re
import textwrap
import unicodedata
from collections.abc import Hashable

from twin.chart.model import Element

_WIDTH = 100
_STRING_OR_COMMENT = re.compile(r"'.'|" r'"(?:[^"\\]|\\.)*"|/\*.*?\*/')
_SYMBOLS = {"Ω": "Ohm", "µ": "u", "μ": "u", "°": "deg", "×": "x", "·": "*", "−": "-", "–": "-"}
_SYMBOLS |= {"±": "+-", "≥": ">=", "≤": "<=", "θ": "th", "Δ": "d", "’": "'", "“": '"', "”": '"'}
_KEYWORDS = """
    alignas alignof and and_eq asm auto bitand bitor bool break case catch char class compl concept
    const consteval constexpr constinit continue decltype default delete do double else enum
    explicit export extern false float for friend goto if inline int long mutable namespace new
    noexcept not not_eq nullptr operator or or_eq private protected public register requires
    restrict return short signed sizeof static static_assert struct switch template this
    thread_local throw true try typedef typeid typename typeof union unsigned using virtual void
    volatile while xor xor_eq
"""
# Those of the C library, the compilers and windows.h that a chart might well use as a name.
_MACROS = """
    BUFSIZ DOMAIN EOF HUGE I INFINITY MAXFLOAT NAN NULL OVERFLOW PLOSS SING TLOSS UNDERFLOW complex
    errno i386 linux math_errhandling stderr stdin stdout unix WIN32 WIN64 WINNT CONST DELETE ERROR
    FALSE FAR IN NEAR OPTIONAL OUT TRUE VOID cdecl far interface near pascal small
"""
_RESERVED = frozenset((_KEYWORDS + _MACROS).split())
_RESERVED_FAMILIES = re.compile(
    r"_[A-Z_].*|(TWIN|FP|MATH|M|SEEK|EXIT|HUGE|DBL|FLT)_[A-Z0-9_]+|twin_.*|u?int\d+_t"
    r"|(U?INT\w*|SIZE|PTRDIFF|WCHAR|WINT|RAND|TMP|FOPEN|FILENAME|SIG_ATOMIC)_(MIN|MAX|WIDTH)"
)
# As the name of a file, each would hide another or be a device on Windows.
_RESERVED_FILES = re.compile(
    r"main|all|(twin|fmu|fmi2)(_.*)?|math|float|limits|time|signal|strings?|errno|assert|ctype"
    r"|features|alloca|endian|inttypes|std(io|int|lib|def|bool|arg)"
    r"|con|aux|nul|prn|(com|lpt)\d|[^a-z].*|"
)


class Identifiers:
    """One C scope. It gives each thing its own name, changed only if C would refuse that."""

    def __init__(self) -> None:
        self._given: dict[Hashable, str] = {}
        self._taken: set[str] = set()

    def __call__(self, wanted: str, key: Hashable = None) -> str:
        """`key` tells apart two things that want one name."""
        if (wanted, key) not in self._given:
            name = f"x{wanted}" if _RESERVED_FAMILIES.fullmatch(wanted) else wanted
            while name in _RESERVED or name in self._taken:
                name += "_"
            self._given[wanted, key] = name
            self._taken.add(name)
        return self._given[wanted, key]


def prefix_for(name: str) -> str:
    """A chip's name as the start of its identifiers, and as the name of its files."""
    prefix = re.sub(r"[^a-z0-9]+", "_", _ascii(name).lower()).strip("_")[:40]
    return f"chip_{prefix}".rstrip("_") if _RESERVED_FILES.fullmatch(prefix) else prefix


def number(value: float) -> str:
    """A literal that is exactly the same double."""
    if math.isinf(value):
        return "HUGE_VAL" if value > 0 else "-HUGE_VAL"
    return repr(float(value))


def string(text: str) -> str:
    """A literal that holds the text as UTF-8."""
    data = text.replace("\0", " ").encode("utf-8", "replace")
    plain = "".join(chr(b) if 32 <= b < 127 and b not in b'"\\' else f"\\{b:03o}" for b in data)
    return '"' + plain.replace("??", "?\\077") + '"'  # ?? starts a trigraph


def comment(*texts: str) -> str:
    """The texts as sentences of one comment, or "" if there are none."""
    sentences = [" ".join(_ascii(text).split()).rstrip(".") for text in texts]
    safe = re.sub(r"\*(?=/)|/(?=\*)|\?(?=\?)", r"\g<0> ", ". ".join(filter(None, sentences)))
    return f"/* {safe} */" if safe else ""


def notes(element: Element, *first: str) -> str:
    """A comment with what the element is, and where the datasheet says so."""
    source = element.source and f"Source: {element.source}"
    return comment(*first, element.about, source, element.assumed and f"Assumed: {element.assumed}")


def lay_out(text: str) -> str:
    """Indent C by its brackets, and break long lines. Each comment must be on one line."""
    braces, parentheses, result = 0, 0, []
    for line in map(str.strip, text.splitlines()):
        code = _STRING_OR_COMMENT.sub("", line).rstrip()
        if line.startswith(("#", 'extern "C"')) or line == "} /* extern C */":
            result.append(line)
            continue
        braces -= code.startswith("}")
        depth = braces - code.startswith(("case ", "default:")) + 2 * bool(parentheses)
        remark = next((m[0] for m in _STRING_OR_COMMENT.finditer(line) if m[0][0] == "/"), "")
        parts = [line]
        if code and remark and 4 * depth + len(line) > _WIDTH:
            parts = [remark, line.removesuffix(remark).rstrip()]
        if code.endswith("{") and parts[1:]:
            result += _wrap(parts[1], "    " * depth) + _wrap(remark, "    " * (depth + 1))
        else:
            result += [each for part in parts for each in _wrap(part, "    " * depth)]
        braces += code.endswith("{")
        parentheses += code.count("(") - code.count(")")
    return re.sub(r"\n{3,}", "\n\n", "\n".join(result)).strip() + "\n"


def _wrap(line: str, indent: str) -> list[str]:
    if len(indent + line) <= _WIDTH or ('"' in line and not line.startswith("/*")):
        return [(indent + line).rstrip()]
    rest = indent + ("   " if line.startswith("/*") else "        ")
    return textwrap.TextWrapper(
        _WIDTH, indent, rest, break_long_words=False, break_on_hyphens=False
    ).wrap(line)


def _ascii(text: str) -> str:
    spelled = unicodedata.normalize("NFKD", "".join(_SYMBOLS.get(each, each) for each in text))
    kept = (each for each in spelled if not unicodedata.combining(each))
    return "".join(c if " " <= c <= "~" and c != "\\" else "?" if c > "~" else " " for c in kept)
