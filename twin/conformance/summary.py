"""The released import path of `twin.conformance.checking.summary`."""

from twin.conformance.checking.summary import as_text

__all__ = ["as_text"]
