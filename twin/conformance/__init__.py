"""Conformance: judge a twin, a model or a capture against a chip's fault table."""

from twin.conformance.device import Device, DeviceError, TwinDevice

__all__ = ["Device", "DeviceError", "TwinDevice"]
