"""What can be put under test: the twin, or a program that speaks the line protocol."""
