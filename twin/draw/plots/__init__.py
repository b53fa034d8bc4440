"""Waveform plots."""
