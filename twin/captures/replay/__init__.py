"""Drive a twin from a capture, and judge the captured outputs."""

from twin.captures.replay.judge import replay
from twin.captures.replay.verdict import Verdict

__all__ = ["Verdict", "replay"]
