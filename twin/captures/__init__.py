"""Readers for the files of scopes, logic analysers and simulators."""

from twin.captures.model import Capture, Channel, ReadOptions
from twin.captures.read import read_capture

__all__ = ["Capture", "Channel", "ReadOptions", "read_capture"]
