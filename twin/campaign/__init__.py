"""Fault campaigns: every fault of a board, in every phase, at every corner."""

from twin.campaign.campaign import Campaign, Results
from twin.campaign.row import Row
from twin.campaign.summary import Summary

__all__ = ["Campaign", "Results", "Row", "Summary"]
