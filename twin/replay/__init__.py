"""Drive a twin from a capture, and judge the captured outputs."""

from twin.replay.judge import replay
from twin.replay.verdict import Verdict

__all__ = ["Verdict", "replay"]
