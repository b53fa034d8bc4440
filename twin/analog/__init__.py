"""Power stages, LED strings, sinks, heat and faults. Knows nothing of charts."""

__all__: list[str] = []
