"""Fault campaigns: every fault of a board, in every phase, at every corner."""

from twin.conformance.campaign.campaign import Campaign, Results
from twin.conformance.campaign.row import Row
from twin.conformance.campaign.summary import Summary

__all__ = ["Campaign", "Results", "Row", "Summary"]
