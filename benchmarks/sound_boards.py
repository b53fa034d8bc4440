"""Does the twin pass its own check on boards that it was not written for?

usage: python benchmarks/sound_boards.py [--boards N] [--seed N] [--examples N] [BASE...]

Each board is a seeded variation of a built-in one that keeps the datasheet's design rules. A line
is printed for each as it is checked. The exit status is 1 unless they all pass.
"""

import argparse
import sys
from collections import Counter

from twin.conformance import check
from twin.design.random_boards import sound_boards
from twin.library import builtin


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("bases", nargs="*", default=list(builtin("board")), metavar="BASE")
    parser.add_argument("--boards", type=int, default=200)
    parser.add_argument("--seed", type=int, default=0, help="of the first board")
    parser.add_argument("--examples", type=int, default=10, help="random runs on each board")
    options = parser.parse_args()
    verdicts: Counter[str] = Counter()
    for sound in sound_boards(options.bases, options.boards, options.seed):
        report = check(sound.board, examples=options.examples, seed=sound.seed)
        verdicts[report.verdict] += 1
        rows = Counter(row.status for row in report.rows)
        found = [f"{each.found_by}: {each.violation}" for each in report.failures]
        found += [f"{row.id} {row.status}" for row in report.rows if row.fails and not found]
        counts = f"{rows['verified']} rows verified, {rows['not judged']} not judged"
        print(f"{report.board}: {report.verdict}, {counts}", *found, sep="\n  ", flush=True)
    print(", ".join(f"{count} {verdict}" for verdict, count in verdicts.most_common()))
    return verdicts["PASSED"] != options.boards


if __name__ == "__main__":
    sys.exit(main())
