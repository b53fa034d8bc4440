"""What only maintainers run, from a checkout: `python -m tools.NAME`."""
