#!/usr/bin/env python3
"""Times two builds of quarterturn on the workloads, whole process against whole process, taking turns.

    scripts/speedup.py OLD_BINARY [NEW_BINARY]
"""

import argparse
import shlex
import subprocess
import sys
import time
from pathlib import Path
from typing import List

ROOT = Path(__file__).resolve().parent.parent

CALLS = [
    "run sum.kln 000 20000000",
    "run pile.kln 000 5000000",
    "run sparse.kln 000 1000000",
    "run snake.kln 000 2000",
    "--batch sparse.kln 000 1000000 -x continue",
    "--batch snake.kln 000 2000 -x continue",
    "--batch sum.kln 000 5000000 -x 'break if len(scope) > 9' -x continue",
    "run countdown.spin4 10000000",
    "run roll.spin4 10000000",
    "run chatter.spin4 10000000",
    "run nested.cube ÿ",
    "run triangle.90deg 100000 0 0 0 1",
]


def seconds(words: List[str]) -> float:
    start = time.perf_counter()
    subprocess.run(words, cwd=ROOT / "benches" / "workloads", stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL, check=True)
    return time.perf_counter() - start


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("old", type=Path)
    parser.add_argument("new", type=Path, nargs="?", default=ROOT / "target/release/quarterturn")
    parser.add_argument("--rounds", type=int, default=7, choices=range(1, 100), metavar="N", help="the best of so many counts")
    arguments = parser.parse_args()
    binaries = [str(binary.resolve()) for binary in (arguments.old, arguments.new)]
    print("| Call | Old | New | Ratio |\n|---|---:|---:|---:|")
    for call in CALLS:
        rounds = [[seconds([binary, *shlex.split(call)]) for binary in binaries] for _ in range(arguments.rounds)]
        old, new = map(min, zip(*rounds))
        print(f"| `{call}` | {1000 * old:.0f} ms | {1000 * new:.0f} ms | {old / new:.2f}× |", flush=True)


if __name__ == "__main__":
    try:
        main()
    except (OSError, subprocess.CalledProcessError) as error:
        sys.exit(f"cannot time it: {error}")
