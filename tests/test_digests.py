import sys
from pathlib import Path

import twin
from twin import digests
from twin.campaign import Campaign
from twin.mutate import Mutation

PACKAGE = Path(twin.__file__).parent


def test_journalled_results_run_no_code_that_the_digest_ignores():
    campaign = Campaign("a8435-example", rows=["iset_open.running.typ"], watch="40 ms")
    mutation = Mutation("A8435", only=["drop:thermal.normal.1"])
    files = set()

    def note(frame, _event, _arg):
        if frame.f_code.co_name != "<module>":
            files.add(frame.f_code.co_filename)

    previous = sys.gettrace()
    sys.settrace(note)
    try:
        campaign._row_data(next(campaign.cases()))
        mutation._test_mutant(mutation.mutants[0])
    finally:
        sys.settrace(previous)
    ours = [path for path in map(Path, files) if path.is_relative_to(PACKAGE)]
    used = {path.relative_to(PACKAGE).parts[0] for path in ours}
    assert {"analog", "campaign", "chart", "conformance", "mutate", "sim"} <= used
    assert used.isdisjoint(digests._IGNORED)


def test_the_code_digest_follows_the_simulator_but_not_the_drawing(tmp_path, monkeypatch):
    def digest_after_writing(folder, text):
        (tmp_path / folder).mkdir(exist_ok=True)
        (tmp_path / folder / "module.py").write_bytes(text)
        return digests.code_digest.__wrapped__()

    monkeypatch.setattr(digests, "_PACKAGE", tmp_path)
    first = digest_after_writing("sim", b"x = 1\n")
    assert digest_after_writing("draw", b"y = 1\n") == first
    assert digest_after_writing("sim", b"x = 1\r\n") == first
    assert digest_after_writing("sim", b"x = 2\n") != first
