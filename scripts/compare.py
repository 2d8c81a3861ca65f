#!/usr/bin/env python3
"""Compares `quarterturn run` with the original interpreters, timing whole processes.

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
from typing import Callable, List

ROOT = Path(__file__).resolve().parent.parent
WORKLOADS = ROOT / "benches" / "workloads"


@dataclass
class Call:
    """A process to start: its command line, and the text for its standard input."""

    words: List[str]
    stdin: str = ""


@dataclass
class Timing:
    seconds: float
    output: str


@dataclass
class Comparison:
    """One workload, and how to run it with quarterturn and with the original.

    Each side has its own size, since a size that suits one would be too short or too long for the other.
    """

    # The attribute of the parsed arguments that holds the original's command.
    option: str
    file: str
    # How many times faster than the original quarterturn should be.
    target_ratio: int
    our_size: int
    original_size: int
    # Returns the program's arguments for a size.
    our_args: Callable[[int], List[str]]
    # Returns the call of the original, given its command, the workload's path and a size.
    original_call: Callable[[List[str], str, int], Call]

    @property
    def path(self) -> str:
        return str(WORKLOADS / self.file)


def fastest(call: Call, rounds: int) -> Timing:
    """Runs `call` `rounds` times, and returns the shortest wall time with the output. Exits if the call fails."""
    times = []
    for _ in range(rounds):
        start = time.perf_counter()
        process = subprocess.run(call.words, input=call.stdin.encode(), capture_output=True)
        times.append(time.perf_counter() - start)
        if process.returncode != 0:
            sys.exit(f"{shlex.join(call.words)} failed:\n{process.stderr.decode(errors='replace')}")
    return Timing(min(times), process.stdout.decode(errors="replace"))


def write_ninety_script(module: str, path: str, size: int, folder: Path) -> str:
    """Writes a script in `folder` that runs the 90deg program at `path`, and returns the script's path.

    The original is a JavaScript library, `module`, and has no file format of its own.
    """
    commands = [line for line in Path(path).read_text().splitlines() if line.startswith("(")]
    numbers = re.findall(r"-?\d+", " ".join(commands))
    code = ", ".join(f"{number}n" for number in numbers)
    library = json.dumps(str(Path(module).resolve()))
    script = folder / "multiply.js"
    script.write_text(f"require({library}).run([{size}n, {size}n, 0n, 0n, 1n], [{code}], false);\n")
    return str(script)


def comparisons(ninety_module: str, folder: Path) -> List[Comparison]:
    """Returns a comparison for each language. `folder` is for temporary files."""

    def call_ninety(command: List[str], path: str, size: int) -> Call:
        return Call([*command, write_ninety_script(ninety_module, path, size, folder)])

    return [
        Comparison(
            option="klein",
            file="sum.kln",
            target_ratio=600,
            our_size=100_000_000,
            original_size=300_000,
            our_args=lambda size: ["000", str(size)],
            original_call=lambda command, path, size: Call([*command, path, "000", str(size)]),
        ),
        Comparison(
            option="spin4",
            file="countdown.spin4",
            target_ratio=8,
            our_size=100_000_000,
            original_size=20_000_000,
            our_args=lambda size: [str(size)],
            original_call=lambda command, path, size: Call([*command, path], stdin=f"{size}\n"),
        ),
        Comparison(
            option="cube",
            file="nested.cube",
            target_ratio=2000,
            our_size=255,
            original_size=36,
            our_args=lambda size: [chr(size)],
            original_call=lambda command, path, size: Call([*command, path], stdin=f"{chr(size)}\n"),
        ),
        Comparison(
            option="ninety",
            file="multiply.90deg",
            target_ratio=100,
            our_size=3000,
            original_size=3000,
            our_args=lambda size: [str(size), str(size), "0", "0", "1"],
            original_call=call_ninety,
        ),
    ]


def time_quarterturn(binary: str, comparison: Comparison, size: int, rounds: int) -> Timing:
    return fastest(Call([binary, "run", "--json", comparison.path, *comparison.our_args(size)]), rounds)


def steps_taken(timing: Timing) -> int:
    """Returns the number of steps that a run of quarterturn reported."""
    return json.loads(timing.output)["steps"]


def compare(comparison: Comparison, original_command: str, binary: str, rounds: int) -> None:
    """Measures the steps per second of both sides, and prints one row of the table."""
    call = comparison.original_call(shlex.split(original_command), comparison.path, comparison.original_size)
    original = fastest(call, rounds)
    # The originals do not count their steps, so quarterturn counts them in a run of the same size.
    original_steps = steps_taken(time_quarterturn(binary, comparison, comparison.original_size, rounds=1))
    original_rate = original_steps / original.seconds

    ours = time_quarterturn(binary, comparison, comparison.our_size, rounds)
    our_rate = steps_taken(ours) / ours.seconds

    ratio = our_rate / original_rate
    verdict = "" if ratio >= comparison.target_ratio else "  missed"
    print(
        f"{comparison.file:16} {original_rate / 1e6:10.2f} M/s {our_rate / 1e6:10.0f} M/s {ratio:8.1f}x "
        f"{comparison.target_ratio:6}x{verdict}"
    )


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--quarterturn", default=str(ROOT / "target/release/quarterturn"), metavar="BINARY")
    for name in ["klein", "spin4", "cube"]:
        parser.add_argument(f"--{name}", metavar="COMMAND", help="the program's path is added after it")
    parser.add_argument("--90deg", dest="ninety", metavar="COMMAND", help="a JavaScript runtime")
    parser.add_argument("--90deg-module", dest="ninety_module", metavar="FILE", help="the original's 90deg.js")
    parser.add_argument("--rounds", type=int, default=3, help="runs of each side; the fastest counts (default 3)")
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
        for comparison in comparisons(arguments.ninety_module, Path(folder)):
            original_command = getattr(arguments, comparison.option)
            if original_command:
                compare(comparison, original_command, arguments.quarterturn, arguments.rounds)


if __name__ == "__main__":
    try:
        main()
    except OSError as error:
        sys.exit(f"cannot run {error.filename}: {error.strerror}")
