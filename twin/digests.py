"""Fingerprints, so that a result is reused only where it would come out the same."""

import hashlib
import json
from functools import cache
from pathlib import Path

_PACKAGE = Path(__file__).parent
# No journalled result runs this code. Equivalence proofs are made afresh by every mutation run.
_IGNORED = {
    "adapters",
    "captures",
    "cli",
    "data",
    "design",
    "draw",
    "prove",
    "replay",
    "templates",
    "writers",
}


def digest(*parts: object) -> str:
    """A short fingerprint of plain data. Anything else counts as its `repr`."""
    return hashlib.sha256(json.dumps(parts, default=repr).encode()).hexdigest()[:16]


@cache
def code_digest() -> str:
    """A fingerprint of the code that results depend on, whatever its line endings."""
    files = sorted(path.relative_to(_PACKAGE).parts for path in _PACKAGE.rglob("*.py"))
    hashed = hashlib.sha256()
    for parts in files:
        if parts[0] not in _IGNORED:
            hashed.update(_PACKAGE.joinpath(*parts).read_bytes().replace(b"\r\n", b"\n"))
    return hashed.hexdigest()[:16]
