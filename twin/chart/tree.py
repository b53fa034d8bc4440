"""Where the pickled twins of release 0.1.0 look for these classes."""

from twin.expr.tree import Expression, Node, Variation

__all__ = ["Expression", "Node", "Variation"]
