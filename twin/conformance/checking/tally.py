"""Summing up the runs of a check: each row's result, and whether enough was judged."""

from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from functools import cached_property

from twin.conformance.checking import report
from twin.conformance.checking.dut import DeviceUnderTest
from twin.conformance.checking.experiment import Experiment
from twin.conformance.checking.report import Difference, RowResult
from twin.conformance.monitor.verdict import Verdict
from twin.conformance.table.model import load_table
from twin.documents import Text
from twin.library import builtin
from twin.names import match
from twin.sim.steps import Action, Set

# Of the datasheet's fault rows, and of all its rows, this share must have a verified demand.
MIN_VERIFIED_SHARE = 1 / 3
_NOMINAL_FOR_NS = 1000


class Tally:
    """The verdicts of all the runs on one device."""

    def __init__(self, dut: DeviceUnderTest, with_trials: bool = True) -> None:
        self._with_trials = with_trials
        self.dut, self.total, self.runs = dut, Verdict(), 0
        self._bench = dut.bench  # as it is before any waiver
        self._device = dut.device({})
        self._aimed_at: set[str] = set()
        self._responded = False

    def add(self, experiment: Experiment, verdict: Verdict) -> None:
        """Count a run."""
        self.runs += 1
        self.total.triggered.update(verdict.triggered)
        self.total.verified.update(verdict.verified)
        self.total.doubted |= verdict.doubted
        self.total.unfit |= verdict.unfit and "corner" not in experiment.options
        self._aimed_at.update(experiment.shows)
        if not self._responded and verdict.recording:
            rows = verdict.recording.rows
            self._responded = any(values != rows[0][1] for _, values in rows)

    def rows(
        self, failed: Collection[str], differences: Iterable[Difference], complete: bool
    ) -> tuple[RowResult, ...]:
        """Each row's result. A check is not `complete` if it ended at a violation."""
        needs: dict[str, dict[str, set[str]]] = {}
        for each in self._bench.program().obligations:
            needs.setdefault(each.row, {})[each.rule] = set()
        for each in self._bench.program(self._device.signals).obligations:
            unseen = needs.setdefault(each.row, {}).setdefault(each.rule, set())
            unseen |= each.expect.needs or each.when.needs
        differing = {(each.violation.row, each.violation.rule) for each in differences}
        total, results = self.total, []
        for name, row in self._bench.table.rows.items():
            rules = needs.get(name, {})
            counts = {r: (total.triggered[name, r], total.verified[name, r]) for r in rules}
            unverified = {rule: rules[rule] for rule in rules if not counts[rule][1]}
            status, note = report.VERIFIED, ""
            if name in failed:
                status = report.FAILED
            elif not rules:
                status = report.NOT_APPLICABLE
            elif departed := {rule for row_id, rule in differing if row_id == name}:
                status, note = report.DIFFERS, "from an assumption of ours"
                if complete and not row.assumed and departed & unverified.keys():
                    note += "; no run showed that the datasheet's demand is met"
            elif unverified and not complete:
                status = report.NOT_REACHED
            elif unverified:
                reason = self._reason(name, unverified)
                status = report.NOT_JUDGED if reason else report.NEVER_EXERCISED
                partly = f"verified but for: {', '.join(unverified)}" * (unverified != rules)
                note = "; ".join(filter(None, (partly, reason)))
            triggered, verified = map(max, zip((0, 0), *counts.values(), strict=True))
            about = (str(name), row.title, row.source, status)
            results.append(RowResult(*about, triggered, verified, counts, note, row.assumed))
        return tuple(results)

    def lacking(self, rows: Sequence[RowResult]) -> tuple[str, ...]:
        """Nothing if enough was judged, and else what would get further."""
        bench = self._bench
        binding = [r for r in rows if r.status != report.NOT_APPLICABLE and not r.assumed]
        groups = (binding, [row for row in binding if row.id in bench.table.faults])
        if self._responded and all(
            sum(row.verified > 0 for row in group) >= MIN_VERIFIED_SHARE * len(group)
            for group in groups
        ):
            return ()
        if bench.ignored_parts:
            parts = " ".join(f"--part {k}={v.value}" for k, v in bench.ignored_parts.items())
            return (f"Test the device on a board with {parts}.",)
        if not self.runs and not self._with_trials:
            return ("Nothing was run: ask for random runs, or allow the trials.",)
        advice = []
        if self.total.unfit and bench.table.unfit:
            advice.append(f"Mend the board: {bench.table.unfit.because}.")
        unseen = (each.expect.needs for each in bench.program(self._device.signals).obligations)
        if outputs := _kinds(name for names in unseen for name in sorted(names)):
            advice.append(f"The device must show more of: {outputs}.")
        if refused := self._refused(bench.trials()):
            advice.append(f"The device must accept more of: {refused}.")
        if not self._responded:
            advice.append("An output must respond: none of those shown ever changed.")
        return tuple(advice) or ("Too few of the datasheet's rows were verified; see the notes.",)

    def _reason(self, name: Text, unverified: dict[str, set[str]]) -> str:
        """Why some of a row's rules were never verified, unless the table itself is at fault."""
        bench, total = self._bench, self.total
        row = bench.table.rows[name]
        trials = [trial for trial in bench.trials() if name in trial.shows]
        if bench.ignored_parts:
            return f"the board has {', '.join(bench.ignored_parts)}"
        if total.unfit and bench.table.unfit:
            return bench.table.unfit.because
        if bench.program().out_of_reach(row):
            return row.because or "no stimulus brings it about on this board"
        if name not in self._aimed_at and (refused := self._refused(trials)):
            return f"not accepted: {refused}"
        if unseen := _kinds(sorted(set().union(*unverified.values()))):
            return f"not shown: {unseen}"
        if not self._with_trials:
            return "no random run brought it about"
        if name not in self._aimed_at and trials and self.dut.external:
            return "its trial needs other parts on the board"
        if self._handicap:
            return self._handicap
        if all(total.triggered[name, rule] for rule in unverified):
            return "whether it was met was always in doubt"
        if all(total.triggered[name, r] or (name, r) in total.doubted for r in unverified):
            return "whether it was called for was always in doubt"
        if name in self._aimed_at and self._has_builtin_table():
            return f"this board does not bring it about, even in the trial '{trials[0].name}'"
        return "no run brought it about" if self.dut.external else ""

    @cached_property
    def _handicap(self) -> str:
        """The table's reason, if any, why this board leaves rows unjudged at its nominal inputs."""
        monitor = self._bench.monitor([])
        monitor.apply(Set(0, self._bench.wiring.nominal))
        monitor.feed([(0, []), (_NOMINAL_FOR_NS, [])])
        return next((why for when, why in monitor.program.handicaps if monitor._is_true(when)), "")

    def _has_builtin_table(self) -> bool:
        """Such a table's trials exercise every row on the built-in boards."""
        name = match(self._bench.table.table, builtin("table"))
        return name is not None and load_table(name) is self._bench.table

    def _refused(self, trials: Iterable[Experiment]) -> str:
        """The inputs and faults that trials need and the device lacks, the most needed first."""
        needed = Counter(
            name for trial in trials for name in dict.fromkeys(_names(trial.stimuli))
        ).most_common()
        return ", ".join(name for name, _ in needed if not self._device.accepts(name))


def _names(stimuli: Iterable[Action]) -> list[str]:
    return [
        name for step in stimuli for name in (step.pins if isinstance(step, Set) else [step.fault])
    ]


def _kinds(signals: Iterable[str]) -> str:
    return ", ".join(
        dict.fromkeys(name.rpartition(".")[2].rstrip("0123456789") for name in signals)
    )
