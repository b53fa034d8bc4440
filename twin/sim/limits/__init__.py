"""A datasheet's limits, and a watcher that warns when a running twin breaks one."""

from twin.sim.limits.findings import Finding
from twin.sim.limits.model import Limit, limits_of
from twin.sim.limits.watcher import Watcher

__all__ = ["Finding", "Limit", "Watcher", "limits_of"]
