"""Conformance: judge a twin, a model or a capture against a chip's fault table."""

from typing import TYPE_CHECKING

from twin.conformance.checking.bench import Bench
from twin.conformance.checking.report import Report
from twin.conformance.devices.device import Device, DeviceError, TwinDevice
from twin.conformance.devices.process import ProcessDevice
from twin.conformance.monitor.monitor import Monitor
from twin.conformance.monitor.verdict import Verdict, Violation
from twin.conformance.table.model import Table, load_table
from twin.lazy import lazy_exports

if TYPE_CHECKING:
    from twin.conformance.checking.run import check
    from twin.conformance.checking.stateful import NonConformance, state_machine
    from twin.conformance.checking.strategies import Strategies

__all__ = [
    "Bench",
    "Device",
    "DeviceError",
    "Monitor",
    "NonConformance",
    "ProcessDevice",
    "Report",
    "Strategies",
    "Table",
    "TwinDevice",
    "Verdict",
    "Violation",
    "check",
    "load_table",
    "state_machine",
]

# Hypothesis alone takes longer to import than `twin run` takes to run.
_NEED_HYPOTHESIS = {
    "checking.run": ["check"],
    "checking.stateful": ["NonConformance", "state_machine"],
    "checking.strategies": ["Strategies"],
}
__getattr__ = lazy_exports(__name__, _NEED_HYPOTHESIS)
