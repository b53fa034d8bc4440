"""Signals against time: a run's waveforms, a capture's comparison, and fault timing plots."""
