"""The `firmware` fixture. Every pytest run loads this, so it imports little."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pytest

if TYPE_CHECKING:
    from twin.adapters.firmware import Firmware


@pytest.fixture(scope="module")
def firmware(request: pytest.FixtureRequest) -> Callable[..., Firmware]:
    """`firmware("main.c", defines={...})` gives a `Firmware`, compiled once for the test file.

    Paths are relative to the test file. Without a C compiler the test is skipped.
    """
    from twin.adapters.firmware.build import Firmware, find_compiler

    if find_compiler() is None:
        pytest.skip("needs a C compiler: install gcc or clang, or name one in CC")
    folder, built = request.path.parent, dict[str, Firmware]()

    def build(*sources: str | Path, **options: Any) -> Firmware:
        options["include_dirs"] = [folder / each for each in options.get("include_dirs", ())]
        key = repr((sources, options))
        if key not in built:
            built[key] = Firmware(*(folder / source for source in sources), **options)
        return built[key]

    return build
