#!/usr/bin/env python3
"""Crosses options, kinds of pattern and kinds of input, and prints the cells that cost the most.

A cell is compared with `-c` for the same pattern and input, and with ripgrep where that has the option.
The time that a copy of the output would take is subtracted. Every cell goes to standard error.
"""
import argparse
import gzip
import itertools
import json
import math
import random
import shlex
import string
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

from measure import PMGREP, enter_corpus, use_peers
from results import figure
from tables import heading, row

TEXT_BYTES = 40_000_000
MOST_OVER_COUNT = 3
LIMIT_SECONDS = 10

OPTIONS: dict[str, list[str]] = {
    "-c": ["-c"], "plain": ["-n"], "-o": ["-o"], "--json": ["--json"], "colour": ["--color=always"],
    "context": ["-C2"], "--replace": ["--replace", "<$0>"], "-w": ["-cw"], "-i": ["-ci"],
    "--multiline": ["--multiline", "-o"], "records": ["-c", "--record-start", r'^\{"n":\d*0,'],
    "fields": ["-c", "--field", "text"], "--show-pattern": ["-o", "--show-pattern"],
}
NOT_IN_RIPGREP = {"records", "fields", "--show-pattern"}


@dataclass
class Cell:
    option: str
    pattern: str
    input: str
    seconds: float
    count_seconds: float
    ripgrep_seconds: float
    """Infinite if ripgrep cannot do the job, or was stopped once it had lost."""

    @property
    def over_count(self) -> float:
        return self.seconds / self.count_seconds

    @property
    def over_ripgrep(self) -> float:
        return self.seconds / self.ripgrep_seconds


def write_patterns(folder: Path) -> dict[str, list[str]]:
    """The patterns have few matches, so that the output is small."""
    patterns = {
        "a word": ["Shakespeare"], "a class": ["[0-9]{4}-[0-9]{2}"], "a loop": ["[A-Z][a-z]+ [0-9]+, 1[6-9][0-9]{2}"],
        "a gap": ["Milton.{0,200}Dryden"], "a word, 2 errors": ["-k2", "Shakespeare"],
        "a loop, 1 error": ["-k1", "[A-Z][a-z]+ [0-9]+, 1[6-9][0-9]{2}"],
        "100 words, 1 error": ["-k1", "-F", "-f", "words-100.txt"], "1,000 regexes": ["-f", "rules-1000.txt"],
    }
    for count in (10, 1000, 100_000, 1_000_000):
        words = ["".join(random.choices(string.ascii_lowercase, k=random.randint(8, 14))) for _ in range(count - 1)]
        path = folder / f"words-{count}.txt"
        path.write_text("\n".join([*words, "Shakespeare"]) + "\n")
        patterns[f"{count:,} words"] = ["-F", "-f", str(path)]
    return patterns


def write_inputs(folder: Path) -> dict[str, Path]:
    """One text in each shape. It is prose in JSON Lines, so that it has fields and records too."""
    prose = " ".join(Path("english.txt").read_bytes()[:2 * TEXT_BYTES].decode(errors="ignore").split())[:TEXT_BYTES]

    def lines(width: int) -> list[bytes]:
        records = ({"n": start // width, "text": prose[start:start + width]} for start in range(0, len(prose), width))
        return [json.dumps(record, separators=(",", ":")).encode() + b"\n" for record in records]

    short = lines(150)
    large, small, long, packed = (folder / name for name in ("large.jsonl", "small", "long.jsonl", "large.jsonl.gz"))
    large.write_bytes(b"".join(short))
    long.write_bytes(b"".join(lines(1_000_000)))
    packed.write_bytes(gzip.compress(large.read_bytes(), 1))
    for number, start in enumerate(range(0, len(short), 50)):
        (small / str(number // 100)).mkdir(parents=True, exist_ok=True)
        (small / str(number // 100) / f"{number}.jsonl").write_bytes(b"".join(short[start:start + 50]))
    return {"one large file": large, "small files": small, "long lines": long, "gzip": packed, "a pipe": large}


def best_time(command: str, limit: float) -> tuple[float, int]:
    """The seconds of the fastest of up to three runs, and the bytes of the output. Infinite past the limit."""
    times: list[float] = []
    with tempfile.TemporaryFile(dir="/dev/shm") as out:
        while len(times) < 3 and sum(times) < 0.25:
            out.seek(0)
            out.truncate()
            start = time.perf_counter()
            ran = subprocess.run(["timeout", f"{limit:.3f}", "sh", "-c", command], stdin=subprocess.DEVNULL,
                                 stdout=out, stderr=subprocess.PIPE, text=True, check=False)
            if ran.returncode == 124:
                return min(times, default=math.inf), 0
            if ran.returncode not in (0, 1):
                raise RuntimeError(f"{command}: {ran.stderr}")
            times.append(time.perf_counter() - start)
        return min(times), out.seek(0, 2)


class Timer:
    def __init__(self, sample: Path) -> None:
        seconds, size = best_time(f"cat {shlex.quote(str(sample))}", LIMIT_SECONDS)
        self.seconds_per_written_byte = seconds / size

    def search(self, words: list[str], kind: str, path: Path, limit: float) -> float:
        quoted = shlex.quote(str(path))
        command = f"cat {quoted} | {shlex.join(words)}" if kind == "a pipe" else f"{shlex.join(words)} {quoted}"
        seconds, size = best_time(command, limit)
        # Threads may write while others search, so no more than half is taken off.
        return max(seconds / 2, seconds - size * self.seconds_per_written_byte)


def measure(folder: Path, only: list[str]) -> list[Cell]:
    patterns, inputs = write_patterns(folder), write_inputs(folder)
    timer = Timer(inputs["one large file"])

    def chosen(names: list[str]) -> list[str]:
        return [name for name in names if name in only] or names

    cells = []
    for pattern, kind in itertools.product(chosen(list(patterns)), chosen(list(inputs))):
        has_errors = patterns[pattern][0].startswith("-k")
        ours = [PMGREP, "zgrep" if kind == "gzip" else "approx" if has_errors else "regex", *patterns[pattern]]
        ripgrep = ["rg", *["-z"] * (kind == "gzip"), *patterns[pattern]]
        count_seconds = timer.search([*ours, "-c"], kind, inputs[kind], LIMIT_SECONDS)
        for option in chosen(list(OPTIONS)):
            if has_errors and option == "--multiline":
                continue  # The command refuses this pair.
            seconds = count_seconds
            if option != "-c":
                seconds = timer.search([*ours, *OPTIONS[option]], kind, inputs[kind], LIMIT_SECONDS)
            rival = math.inf
            if not has_errors and option not in NOT_IN_RIPGREP:
                rival = timer.search([*ripgrep, *OPTIONS[option]], kind, inputs[kind], min(1.5 * seconds, LIMIT_SECONDS))
            cell = Cell(option, pattern, kind, min(seconds, LIMIT_SECONDS), count_seconds, rival)
            cells.append(cell)
            print(f"{pattern:20}{kind:16}{option:16}{cell.seconds * 1e3:7.0f} ms {cell.over_count:6.1f} of -c "
                  f"{cell.over_ripgrep:5.2f} of rg", file=sys.stderr)
    return cells


def print_worst(cells: list[Cell]) -> None:
    costly = sorted((cell for cell in cells if cell.over_count > MOST_OVER_COUNT), key=lambda cell: -cell.over_count)
    lost = sorted((cell for cell in cells if cell.over_ripgrep > 1), key=lambda cell: -cell.over_ripgrep)
    print(f"Of {len(cells)} cells, {len(costly)} cost over {MOST_OVER_COUNT} times their `-c`, "
          f"and {len(lost)} lose to ripgrep. These are the worst of each kind.\n")
    heading("option", "pattern", "input", "ms", "times `-c`", "times ripgrep's time", left=3)
    for cell in costly[:10] + [cell for cell in lost[:6] if cell not in costly[:10]]:
        option = f"`{cell.option}`" if cell.option.startswith("-") else cell.option
        row(option, cell.pattern, cell.input, f"{cell.seconds * 1e3:.0f}", figure(cell.over_count),
            figure(cell.over_ripgrep) if cell.over_ripgrep > 1 else "")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("table", choices=["worst"])
    parser.add_argument("--only", action="append", default=[], metavar="NAME", help="an option, pattern or input")
    args = parser.parse_args()
    use_peers()
    enter_corpus()
    random.seed(1)
    with tempfile.TemporaryDirectory() as folder:
        print_worst(measure(Path(folder), args.only))


if __name__ == "__main__":
    main()
