"""Executable datasheets for LED-driver chips."""

from typing import TYPE_CHECKING

from twin.errors import InputError, SimulationError, TwinWarning
from twin.lazy import lazy_exports

__version__ = "0.1.0"
__all__ = ["InputError", "SimulationError", "Twin", "TwinWarning", "Watcher", "__version__"]

if TYPE_CHECKING:
    from twin.sim.limits import Watcher
    from twin.sim.twin import Twin
else:
    __getattr__ = lazy_exports(__name__, {"sim.twin": ["Twin"], "sim.limits": ["Watcher"]})

    def __dir__():
        return sorted({*globals(), *__all__})
