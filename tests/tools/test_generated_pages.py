import pkgutil

import pytest

from tools.api_pages import MOVED, home, released_names
from tools.generate_docs import REFERENCE, contents

# The API reference imports every adapter.
NEEDS_ADAPTERS = [pytest.mark.needs(module=name) for name in ("cocotb", "simpy")]


@pytest.mark.parametrize("folder", ["errata", pytest.param("api", marks=NEEDS_ADAPTERS)])
def test_no_page_is_stale(folder):
    saved = {path.name: path.read_text("utf-8") for path in (REFERENCE / folder).glob("*.md")}
    assert saved == contents(folder), "run: make docs"


@pytest.mark.parametrize("entry", [e for e in released_names() if e.partition(":")[0] in MOVED])
def test_a_released_path_gives_the_same_object_as_its_home(entry):
    assert pkgutil.resolve_name(entry) is pkgutil.resolve_name(":".join(home(entry)))
