"""A board's charts coupled to its circuit."""
