"""A chart as the controller of a SPICE stage, a window as a netlist, and pins as PWL sources."""

from twin.adapters.spice.cosimulation import Cosimulation, cosimulate
from twin.adapters.spice.netlist.document import Netlist, make_netlist
from twin.adapters.spice.pwl import write_pwl

__all__ = ["Cosimulation", "Netlist", "cosimulate", "make_netlist", "write_pwl"]
