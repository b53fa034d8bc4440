"""Power stages, strings, sinks, heat and faults."""
