"""Shapes and text, written as SVG, PNG or PDF."""
