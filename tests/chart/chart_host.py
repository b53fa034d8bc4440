"""The least host that a Runner needs: no circuit, only pins and senses set by name."""

from twin.chart import Runner


class Host:
    def __init__(self, chart, **options):
        self.runner = Runner(chart, **options)
        self.senses = list(self.runner.memory.senses)
        self.now = 0

    def settle(self):
        while self.runner.step(self.now, self.senses):
            pass

    def set(self, values):
        """Pins and senses by name; a list gives one value for each channel."""
        for name, value in values.items():
            if name in self.runner.pin_slots:
                self.runner.pins[self.runner.pin_slots[name]] = value
            else:
                for offset, each in enumerate(value if isinstance(value, list) else [value]):
                    self.senses[self.runner.sense_slots[name] + offset] = each
        self.settle()

    def advance_to(self, end):
        while (due := self.runner.next_deadline()) is not None and due <= end:
            assert due > self.now
            self.now = due
            self.settle()
        self.now = end

    def drain(self):
        changes = list(self.runner.changes)
        self.runner.changes.clear()
        return changes
