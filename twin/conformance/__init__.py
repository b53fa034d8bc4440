"""Fault tables as properties, and the searches that test them."""
