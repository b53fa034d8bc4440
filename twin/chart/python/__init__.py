"""The Python back end: a chart becomes generated functions and `transitions` machines."""
