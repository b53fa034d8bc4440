"""Diagrams, plots and HTML pages. Imports go pages → plots → layout → diagram → canvas."""
