"""FMI 2.0 co-simulation units."""

from twin.adapters.fmi.export import export_fmu, host_environment

__all__ = ["export_fmu", "host_environment"]
