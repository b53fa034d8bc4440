"""Traces and results as files: CSV, VCD, JSON and JUnit."""
