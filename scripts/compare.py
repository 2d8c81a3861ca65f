#!/usr/bin/env python3
"""Compares `quarterturn run` with the original interpreters, whole process against whole process.

Give the command that starts each original you have. Nothing is downloaded or built.

    scripts/compare.py --klein "python2 Klein/klein.py" --spin4 "spin4 -f" \\
        --cube "python3 cube/cube_compiler.py -s" --90deg "node" --90deg-module 90deg/90deg.js
"""

import argparse
import json
import re
import shlex
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Callable, List, Tuple

ROOT = Path(__file__).resolve().parent.parent
WORKLOADS = ROOT / "benches" / "workloads"


@dataclass
class Call:
    words: List[str]
    stdin: str = ""


@dataclass
class Contest:
    """One workload, at a size for each side: the same size would be too short for one or too long for the other."""

    option: str
    file: str
    target: int
    our_size: int
    their_size: int
    our_args: Callable[[int], List[str]]
    their_call: Callable[[List[str], str, int], Call]


def fastest(call: Call, rounds: int) -> Tuple[float, str]:
    """The best wall time of some rounds, and the output."""
    times = []
    for _ in range(rounds):
        start = time.perf_counter()
        done = subprocess.run(call.words, input=call.stdin.encode(), capture_output=True)
        times.append(time.perf_counter() - start)
        if done.returncode != 0:
            sys.exit(f"{shlex.join(call.words)} failed:\n{done.stderr.decode(errors='replace')}")
    return min(times), done.stdout.decode(errors="replace")


def ninety_script(module: str, path: str, size: int, folder: Path) -> str:
    """The original has no file format, so the workload becomes a script that calls it."""
    commands = [line for line in Path(path).read_text().splitlines() if line.startswith("(")]
    code = ", ".join(f"{number}n" for number in re.findall(r"-?\d+", " ".join(commands)))
    script = folder / "multiply.js"
    library = json.dumps(str(Path(module).resolve()))
    script.write_text(f"require({library}).run([{size}n, {size}n, 0n, 0n, 1n], [{code}], false);\n")
    return str(script)


def contests(ninety_module: str, folder: Path) -> List[Contest]:
    return [
        Contest("klein", "sum.kln", 600, 100_000_000, 300_000,
                lambda n: ["000", str(n)],
                lambda command, path, n: Call([*command, path, "000", str(n)])),
        Contest("spin4", "countdown.spin4", 8, 100_000_000, 20_000_000,
                lambda n: [str(n)],
                lambda command, path, n: Call([*command, path], f"{n}\n")),
        Contest("cube", "nested.cube", 2000, 255, 36,
                lambda n: [chr(n)],
                lambda command, path, n: Call([*command, path], f"{chr(n)}\n")),
        Contest("ninety", "multiply.90deg", 100, 3000, 3000,
                lambda n: [str(n), str(n), "0", "0", "1"],
                lambda command, path, n: Call([*command, ninety_script(ninety_module, path, n, folder)])),
    ]


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--quarterturn", default=str(ROOT / "target/release/quarterturn"), metavar="BINARY")
    for name in ["klein", "spin4", "cube"]:
        parser.add_argument(f"--{name}", metavar="COMMAND", help="the program's path is added after it")
    parser.add_argument("--90deg", dest="ninety", metavar="COMMAND", help="a JavaScript runtime")
    parser.add_argument("--90deg-module", dest="ninety_module", metavar="FILE", help="the original's 90deg.js")
    parser.add_argument("--rounds", type=int, default=3, help="the best of so many counts (default 3)")
    arguments = parser.parse_args()
    if not any([arguments.klein, arguments.spin4, arguments.cube, arguments.ninety]):
        parser.error("give the command of at least one original")
    if bool(arguments.ninety) != bool(arguments.ninety_module):
        parser.error("--90deg and --90deg-module go together")
    if arguments.rounds < 1:
        parser.error("--rounds is at least 1")
    return arguments


def main() -> None:
    arguments = parse_arguments()
    print(f"{'workload':16} {'original':>14} {'quarterturn':>14} {'ratio':>9} {'target':>7}")
    with tempfile.TemporaryDirectory() as folder:
        for contest in contests(arguments.ninety_module, Path(folder)):
            command = getattr(arguments, contest.option)
            if not command:
                continue
            path = str(WORKLOADS / contest.file)

            def ours(size: int, rounds: int) -> Tuple[float, int]:
                call = Call([arguments.quarterturn, "run", "--json", path, *contest.our_args(size)])
                seconds, report = fastest(call, rounds)
                return seconds, json.loads(report)["steps"]

            their_seconds, _ = fastest(contest.their_call(shlex.split(command), path, contest.their_size), arguments.rounds)
            their_rate = ours(contest.their_size, 1)[1] / their_seconds
            our_seconds, our_steps = ours(contest.our_size, arguments.rounds)
            our_rate = our_steps / our_seconds
            ratio = our_rate / their_rate
            print(f"{contest.file:16} {their_rate / 1e6:10.2f} M/s {our_rate / 1e6:10.0f} M/s {ratio:8.1f}x "
                  f"{contest.target:6}x{'' if ratio >= contest.target else '  missed'}")


if __name__ == "__main__":
    try:
        main()
    except OSError as error:
        sys.exit(f"cannot run {error.filename}: {error.strerror}")
