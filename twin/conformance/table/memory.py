"""The operators that remember the past.

A truth is NO, MAYBE or YES. The codes are chosen so that `&` and `|` are Kleene's and and or.
A number is the range (low, high) that it is known to lie in.
"""

from __future__ import annotations

from collections import deque

NO, MAYBE, YES = 0, 1, 3
NOT = (YES, MAYBE, MAYBE, NO)
# Finite, so that an unknown range times zero is zero and not NaN.
HUGE = 1e30
NEVER = 1 << 100


class Clock:
    """What the operators share: the time, and when they next need a look."""

    def __init__(self, slack_ns: int, known_start: bool) -> None:
        self.slack = slack_ns
        self.known_start = known_start
        self.at_start = NO if known_start else MAYBE
        self.now = 0
        self.due = NEVER
        self.unsettled = False


class Held:
    """True once its input has been true for a time that lies between two limits."""

    def __init__(self, clock: Clock, since_ever: bool = False) -> None:
        self.clock = clock
        self.last = YES if since_ever and clock.known_start else clock.at_start
        self.may_since = self.must_since = -NEVER

    def update(self, value: int, shortest: float, longest: float) -> int:
        """Take the input as of now, and the limits in ns."""
        if not value:
            self.last = NO
            return NO
        clock = self.clock
        now = clock.now
        if value != self.last:
            if not self.last:
                self.may_since = now
            self.must_since = now
            self.last = value
        due = self.may_since + shortest - clock.slack
        verdict = NO
        if now >= due:
            due = self.must_since + longest + clock.slack
            if value != YES:
                return MAYBE
            if now >= due:
                return YES
            verdict = MAYBE
        if due < clock.due:
            clock.due = int(due) + 1
        return verdict


class Delayed:
    """Its input as it was some time ago. Unlike `Held`, it lets short pulses through."""

    def __init__(self, clock: Clock) -> None:
        self.clock = clock
        self.history = deque([(-NEVER, clock.at_start)])

    def update(self, value: int, shortest: float, longest: float) -> int:
        """Take the input as of now, and the limits of the delay in ns."""
        clock, history = self.clock, self.history
        if value != history[-1][1]:
            history.append((clock.now, value))
        if len(history) == 1:
            return value
        shortest, longest = shortest - clock.slack, longest + clock.slack
        while len(history) > 1 and history[1][0] + longest <= clock.now:
            history.popleft()
        verdict = history[0][1]
        if len(history) > 1:
            clock.due = min(clock.due, int(history[1][0] + longest) + 1)
        for since, earlier in history:
            if since + shortest > clock.now:
                clock.due = min(clock.due, int(since + shortest) + 1)
                break
            if earlier != verdict:
                verdict = MAYBE
        return verdict


class Latch:
    """True from `sets` until `resets`, which wins. Evidence against it ends a doubt."""

    def __init__(self, clock: Clock) -> None:
        self.state = clock.at_start

    def update(self, sets: int, resets: int, ruled_out: int) -> int:
        """Take the inputs as of now."""
        state = self.state
        if state == MAYBE and ruled_out == YES:
            state = NO
        self.state = state = (state | sets) & NOT[resets]
        return state


class Rose:
    """True for the instant at which its input becomes true."""

    def __init__(self, clock: Clock, from_true: bool = False) -> None:
        self.clock = clock
        self.last = NOT[clock.at_start] if from_true else clock.at_start

    def update(self, value: int) -> int:
        """Take the input as of now."""
        last, self.last = self.last, value
        if value and value != last:
            self.clock.unsettled = True
        return value & NOT[last]


class Changes:
    """True for an instant whenever a number is seen to differ from the last look."""

    def __init__(self, clock: Clock) -> None:
        self.clock = clock
        self.last: tuple[float, float] | None = None

    def update(self, low: float, high: float) -> int:
        """Take the number as of now."""
        if low != low:  # NaN: the signal is not known
            self.last = None
            return MAYBE
        last, self.last = self.last, (low, high)
        if last == self.last:
            return NO if low == high else MAYBE
        self.clock.unsettled = True
        return YES


class Count:
    """How often its input has become true since the last reset."""

    def __init__(self, clock: Clock) -> None:
        self.clock = clock
        self.last = clock.at_start
        self.since = 0
        self.low, self.high = 0.0, 0.0 if clock.known_start else HUGE

    def update(self, value: int, resets: int) -> tuple[float, float]:
        """Take the inputs as of now."""
        if self.last == MAYBE and self.clock.now > self.since:
            self.high = HUGE  # a lasting doubt can hide any number of pulses
        if value and not self.last:
            self.high += 1
            self.low += value == YES
        self.last, self.since = value, self.clock.now
        if resets:
            self.low = 0.0
            if resets == YES:
                self.high = 0.0
        return self.low, self.high


class Sample:
    """A number as it was at the last event."""

    def __init__(self, clock: Clock, low: float, high: float) -> None:
        self.kept = (low, high) if clock.known_start else (-HUGE, HUGE)

    def update(self, event: int, low: float, high: float) -> tuple[float, float]:
        """Take the event and the number as of now."""
        if not event:
            return self.kept
        if low != low:  # NaN: the signal is not known
            self.kept = (-HUGE, HUGE)
        elif event == YES:
            self.kept = (low, high)
        else:
            self.kept = (min(low, self.kept[0]), max(high, self.kept[1]))
        return self.kept


def product(a: float, b: float, c: float, d: float) -> tuple[float, float]:
    """The range of a product of two ranges."""
    corners = (a * c, a * d, b * c, b * d)
    return min(corners), max(corners)


def reciprocal(low: float, high: float) -> tuple[float, float]:
    """The range of one over a range."""
    return (-HUGE, HUGE) if low <= 0 <= high else (1 / high, 1 / low)


def remainder(low: float, high: float, modulus: float) -> tuple[float, float]:
    """The range of a count that wraps."""
    if high - low < modulus and low % modulus <= high % modulus:
        return low % modulus, high % modulus
    return 0.0, modulus - 1
