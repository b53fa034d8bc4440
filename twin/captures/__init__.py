"""Bench and simulator files in."""
