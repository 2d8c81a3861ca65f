#!/usr/bin/env python3
"""Compares the speed of two builds of quarterturn on the workloads.

    scripts/speedup.py OLD_BINARY [NEW_BINARY]

The two builds take turns. Each time is the processor time of a whole process, and the best of all rounds.
"""

import argparse
import resource
import shlex
import subprocess
import sys
from pathlib import Path
from typing import Dict, List, NamedTuple

ROOT = Path(__file__).resolve().parent.parent


class Workload(NamedTuple):
    call: str
    # The place of a breakpoint that does not stop the run before its last step.
    unreached_place: str


WORKLOADS: List[Workload] = [
    Workload("sum.kln 000 20000000", "3:1"),
    Workload("pile.kln 000 5000000", "3:1"),
    Workload("sparse.kln 000 20000000", "4:1"),
    Workload("snake.kln 000 500000", "1:7"),
    Workload("countdown.spin4 10000000", "*0"),
    Workload("roll.spin4 10000000", "*0"),
    Workload("chatter.spin4 10000000", "*0"),
    Workload("nested.cube ÿ", "*0"),
    Workload("triangle.90deg 500000 0 0 0 1", "*0 if s[0] < 0"),
]

# Calls with a condition that is never true.
CONDITIONS: List[str] = [
    "sum.kln 000 2000000 -x 'break if top == -7'",
    "sum.kln 000 2000000 -x 'break if len(scope) > 9'",
    "sum.kln 000 2000000 -x 'break if step == 1e12'",
    "sparse.kln 000 100000 -x 'break if row == 9'",
    "snake.kln 000 200 -x 'break 100:100 if top == -7'",
    "countdown.spin4 2000000 -x 'break if len(stack) > 9'",
    "nested.cube z -x 'break if bits.D == 999'",
    "triangle.90deg 50000 0 0 0 1 -x 'break if s[3] < 0'",
]

CALLS: Dict[str, List[str]] = {
    "run": [f"run {workload.call}" for workload in WORKLOADS],
    "breakpoint": [
        f"--batch {workload.call} -x 'break {workload.unreached_place}' -x continue" for workload in WORKLOADS
    ],
    "condition": [f"--batch {call} -x continue" for call in CONDITIONS],
}


def processor_seconds_of_children() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def seconds(binary: Path, call: str) -> float:
    start = processor_seconds_of_children()
    subprocess.run(
        [str(binary.resolve()), *shlex.split(call)],
        cwd=ROOT / "benches" / "workloads",
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        check=True,
    )
    return processor_seconds_of_children() - start


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("old", type=Path)
    parser.add_argument("new", type=Path, nargs="?", default=ROOT / "target/release/quarterturn")
    parser.add_argument("--rounds", type=int, default=7, choices=range(1, 100), metavar="N", help="the number of rounds")
    parser.add_argument("--only", nargs="+", choices=list(CALLS), default=list(CALLS), help="the kinds of call to time")
    arguments = parser.parse_args()

    print("| Call | Old | New | New / old |\n|---|---:|---:|---:|")
    for kind in arguments.only:
        for call in CALLS[kind]:
            old = new = float("inf")
            for _ in range(arguments.rounds):
                old = min(old, seconds(arguments.old, call))
                new = min(new, seconds(arguments.new, call))
            print(f"| `{call}` | {1000 * old:.0f} ms | {1000 * new:.0f} ms | {new / old:.2f}× |", flush=True)


if __name__ == "__main__":
    try:
        main()
    except (OSError, subprocess.CalledProcessError) as error:
        sys.exit(f"cannot time it: {error}")
