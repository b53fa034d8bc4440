"""Executable datasheets for LED-driver chips."""

from typing import TYPE_CHECKING

from twin.errors import InputError, SimulationError

__version__ = "0.1.0"
__all__ = ["InputError", "SimulationError", "Twin", "Watcher", "__version__"]

if TYPE_CHECKING:
    from twin.sim.limits import Watcher
    from twin.sim.twin import Twin
else:

    def __getattr__(name):
        # The simulator loads on first use, so that `twin --help` does not wait for it.
        if name == "Twin":
            from twin.sim.twin import Twin

            return Twin
        if name == "Watcher":
            from twin.sim.limits import Watcher

            return Watcher
        raise AttributeError(f"module 'twin' has no attribute {name!r}")

    def __dir__():
        return sorted({*globals(), *__all__})
