"""Host-compiled C firmware, run against a twin in virtual time."""

from twin.adapters.firmware.build import INCLUDE_DIR, Firmware
from twin.adapters.firmware.mcu import Mcu

__all__ = ["INCLUDE_DIR", "Firmware", "Mcu"]
