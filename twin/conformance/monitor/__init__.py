"""The monitor that judges a trace against a compiled fault table."""
