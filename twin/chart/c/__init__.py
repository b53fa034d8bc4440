"""The C back end: a chart becomes C99 with no heap and no global state."""
