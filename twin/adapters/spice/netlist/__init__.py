"""A window of a scenario as a switching-level netlist for ngspice."""
