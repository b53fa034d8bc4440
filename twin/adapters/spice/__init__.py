"""A chart as the controller of a SPICE power stage, and traces as PWL sources."""

from twin.adapters.spice.cosimulation import Cosimulation, cosimulate
from twin.adapters.spice.pwl import write_pwl

__all__ = ["Cosimulation", "cosimulate", "write_pwl"]
