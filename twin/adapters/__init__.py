"""The twin inside other simulators."""
