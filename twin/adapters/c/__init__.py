"""A chip's logic as C99, for a host that has its own circuit."""

from twin.adapters.c.export import export_c

__all__ = ["export_c"]
