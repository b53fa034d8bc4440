"""The content of a state diagram, before layout, and its text formats."""
