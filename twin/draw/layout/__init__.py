"""Placing a diagram's boxes and arrows on a sheet."""
