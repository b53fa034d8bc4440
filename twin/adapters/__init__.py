"""The twin inside other simulators: one module a host, each imported by its own name."""
