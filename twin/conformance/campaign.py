"""The released import path of `twin.campaign`."""

from twin.campaign import Campaign, Results, Row, Summary

__all__ = ["Campaign", "Results", "Row", "Summary"]
