"""The temporal operators, which keep state from one evaluation of a table to the next.

A condition is NO, MAYBE or YES, coded so that `&` and `|` are Kleene's three-valued and and or.
A number is the interval (low, high) that it is known to lie in.
"""

from collections import deque
from typing import Self

from twin.conformance.table.intervals import UNBOUNDED, Bounds
from twin.expr.arithmetic import HUGE
from twin.units import NEVER

NO, MAYBE, YES = 0, 1, 3
NOT = (YES, MAYBE, MAYBE, NO)


class MonitorClock:
    """The time in ns, the next deadline (`due`), and whether the instant needs another pass.

    `stale` flags the lines that the next pass must run.
    """

    def __init__(self, slack_ns: int, known_start: bool) -> None:
        self.slack = slack_ns
        self.known_start = known_start
        self.at_start = NO if known_start else MAYBE
        self.now = 0
        self.due = NEVER
        self.unsettled = False
        self.stale = bytearray()

    def copy(self) -> "MonitorClock":
        """The same clock, which goes on by itself."""
        other = MonitorClock(self.slack, self.known_start)
        vars(other).update(vars(self), stale=self.stale.copy())
        return other


class Operator:
    """The state of one `line`. Its `update` is called when an input changes.

    One whose result may change with no such cause flags its own line as stale.
    """

    def __init__(self, clock: MonitorClock, line: int) -> None:
        self.clock, self.line = clock, line

    def copy(self, clock: MonitorClock) -> Self:
        """The same state, on another clock."""
        other = object.__new__(type(self))
        vars(other).update(vars(self), clock=clock)
        return other


class Held(Operator):
    """True once its input has been true for a time that lies between two limits."""

    def __init__(self, clock: MonitorClock, line: int, from_true: bool = False) -> None:
        super().__init__(clock, line)
        self.last = YES if from_true and clock.known_start else clock.at_start
        self.may_since = self.must_since = -HUGE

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
        result = NO
        if now >= due:
            due = self.must_since + longest + clock.slack
            if value != YES:
                return MAYBE
            if now >= due:
                return YES
            result = MAYBE
        clock.stale[self.line] = 1
        if due < clock.due:
            clock.due = int(due) + 1
        return result


class Delayed(Operator):
    """Its input as it was some time ago. Unlike `Held`, it lets short pulses through."""

    def __init__(self, clock: MonitorClock, line: int) -> None:
        super().__init__(clock, line)
        self.history = deque([(-HUGE, clock.at_start)])

    def copy(self, clock: MonitorClock) -> Self:
        """The same history, on another clock."""
        other = super().copy(clock)
        other.history = self.history.copy()
        return other

    def update(self, value: int, shortest: float, longest: float) -> int:
        """Take the input as of now, and the limits of the delay in ns."""
        clock, history = self.clock, self.history
        if value != history[-1][1]:
            history.append((clock.now, value))
        if len(history) == 1:
            return value
        clock.stale[self.line] = 1
        shortest, longest = shortest - clock.slack, longest + clock.slack
        while len(history) > 1 and history[1][0] + longest <= clock.now:
            history.popleft()
        result = history[0][1]
        if len(history) > 1:
            clock.due = min(clock.due, int(history[1][0] + longest) + 1)
        for since, earlier in history:
            if since + shortest > clock.now:
                clock.due = min(clock.due, int(since + shortest) + 1)
                break
            if earlier != result:
                result = MAYBE
        return result


class Latch(Operator):
    """True from `sets` until `resets`, which wins. `ruled_out` turns MAYBE into NO."""

    def __init__(self, clock: MonitorClock, line: int) -> None:
        super().__init__(clock, line)
        self.state = clock.at_start

    def update(self, sets: int, resets: int, ruled_out: int) -> int:
        """Take the inputs as of now."""
        state = self.state
        if state == MAYBE and ruled_out == YES:
            state = NO
        self.state = state = (state | sets) & NOT[resets]
        if state == MAYBE and ruled_out == YES:
            self.clock.stale[self.line] = 1
        return state


class Rose(Operator):
    """True for the instant at which its input becomes true."""

    def __init__(self, clock: MonitorClock, line: int, from_true: bool = False) -> None:
        super().__init__(clock, line)
        self.last = NOT[clock.at_start] if from_true else clock.at_start

    def update(self, value: int) -> int:
        """Take the input as of now."""
        last, self.last = self.last, value
        if value and value != last:
            self.clock.unsettled = self.clock.stale[self.line] = True
        return value & NOT[last]


class Changes(Operator):
    """True for an instant whenever a number differs from the last evaluation."""

    def __init__(self, clock: MonitorClock, line: int) -> None:
        super().__init__(clock, line)
        self.last: Bounds | None = None

    def update(self, low: float, high: float) -> int:
        """Take the number as of now."""
        if low != low:  # NaN: the signal is not known
            self.last = None
            return MAYBE
        last, self.last = self.last, (low, high)
        if last == self.last:
            return NO if low == high else MAYBE
        self.clock.unsettled = self.clock.stale[self.line] = True
        return YES


class RiseCounter(Operator):
    """How often its input has become true since the last reset."""

    def __init__(self, clock: MonitorClock, line: int) -> None:
        super().__init__(clock, line)
        self.last = clock.at_start
        self.since = 0
        self.low, self.high = 0.0, 0.0 if clock.known_start else HUGE

    def update(self, value: int, resets: int) -> Bounds:
        """Take the inputs as of now."""
        if self.last == MAYBE and self.clock.now > self.since:
            self.high = HUGE  # a lasting MAYBE can hide any number of pulses
        if value and not self.last:
            self.high += 1
            self.low += value == YES
        self.last, self.since = value, self.clock.now
        self.clock.stale[self.line] = value == MAYBE
        if resets:
            self.low = 0.0
            if resets == YES:
                self.high = 0.0
        return self.low, self.high


class SampleAndHold(Operator):
    """A number as it was at the last event."""

    def __init__(self, clock: MonitorClock, line: int, initial: Bounds) -> None:
        super().__init__(clock, line)
        self.kept = initial if clock.known_start else UNBOUNDED

    def update(self, event: int, low: float, high: float) -> Bounds:
        """Take the event and the number as of now."""
        if not event:
            return self.kept
        if low != low:  # NaN: the signal is not known
            self.kept = UNBOUNDED
        elif event == YES:
            self.kept = (low, high)
        else:
            self.kept = (min(low, self.kept[0]), max(high, self.kept[1]))
        return self.kept
