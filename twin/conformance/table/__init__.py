"""Fault tables: their files, and their expressions compiled for one board."""
