#!/usr/bin/env python3
"""Prints a table of docs/internals/lists.md: speed and start-up against the size of a list, on one thread beside ripgrep.

Usage: lists.py literals|rules [COUNT...]   (the counts replace the table's own)

The exit status is 1 if the two tools print different answers.
"""
import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from generate import RULES
from measure import PMGREP, enter_corpus, use_peers

# A pattern, and a line that it matches.
Entry = tuple[str, str]

# The counts stand close together where either tool is likely to change its method.
LITERAL_COUNTS = [1, 4, 8, 9, 16, 30, 32, 33, 40, 64, 65, 128, 250, 500, 1000, 3000, 10_000, 100_000]
RULE_COUNTS = [3, 10, 30, 100, 300, 1000, 3000, 10_000]

# ripgrep gets ever longer samples until one takes this many seconds, not counting its start-up.
ENOUGH = 0.05
SAMPLE_SIZES = [1 << bits for bits in (12, 14, 16, 18, 20, 22, 24, 26)]
# The seconds after which a run of ripgrep is given up.
PATIENCE = 4


@dataclass
class Column:
    heading: str
    options: list[str]
    entries: list[Entry]
    """A row takes the first few, so each list holds those of the rows above it."""


@dataclass
class Timing:
    start_up: float
    """In seconds."""
    rate: float
    """In MB/s."""
    sample: Path
    output: bytes


def literal_columns(prose: bytes) -> list[Column]:
    words = [word for word in Path("words.txt").read_text(encoding="utf-8").split() if word.isascii() and word.isalpha()]
    random.Random(1).shuffle(words)
    # One common short word would select many lines, and that would look like a step in the method.
    head = prose[:500_000].decode(errors="ignore")
    common = {head[at:at + length] for length in (4, 5) for at in range(len(head))}
    medium = [word for word in words if 8 <= len(word) <= 10]
    lists = {
        "4–5 letters": [word for word in words if 4 <= len(word) <= 5 and word not in common],
        "8–10 letters": medium,
        "two words": [f"{first} {second}" for first, second in zip(medium, reversed(medium))],
    }
    return [Column(heading, ["-c", "-F"], [(it, it) for it in strings]) for heading, strings in lists.items()]


def rule_columns(prose: bytes) -> list[Column]:
    rng = random.Random(1)
    tokens = set(prose[:3_000_000].decode(errors="ignore").split())
    words = sorted(word for word in tokens if word.isascii() and word.isalpha() and word.islower() and len(word) > 5)

    def rule(form: str, first: str, second: str) -> Entry:
        return form.format(first, second), f"{first} x {second}, {first}_42 {first}; {second}"

    rules = [rule(RULES[number % len(RULES)], *rng.sample(words, 2)) for number in range(30_000)]
    return [Column(f"`{options}`", [options], rules) for options in ("-c", "-ci", "-cw", "-o")]


def time_tool(command: list[str], folder: Path, sizes: list[int], limit: float | None) -> Timing:
    """Times the first of the samples that takes long enough, or else the last."""
    outputs: dict[int, bytes] = {}

    def once(size: int) -> float:
        began = time.perf_counter()
        ran = subprocess.run([*command, str(folder / str(size))], capture_output=True, timeout=limit, check=False)
        taken = time.perf_counter() - began
        if ran.returncode not in (0, 1):
            raise subprocess.CalledProcessError(ran.returncode, command, stderr=ran.stderr)
        outputs[size] = ran.stdout
        return taken

    def best(size: int, first: float) -> float:
        """The fastest of up to five runs. Slow runs are steadier, and get fewer."""
        times = [first]
        while len(times) < 5 and sum(times) < 4 * ENOUGH:
            times.append(once(size))
        return min(times)

    start_up = best(0, once(0))
    for size in sizes:
        taken = once(size)
        # A short search would be lost in the noise of a long start-up.
        if taken - start_up > max(ENOUGH, start_up / 2):
            break
    return Timing(start_up, size / max(best(size, taken) - start_up, 1e-5) / 1e6, folder / str(size), outputs[size])


def two_digits(number: float) -> str:
    return f"{float(f'{number:.2g}'):g}"


def cells(column: Column, count: int, folder: Path) -> tuple[str, str]:
    """The speeds and the start-up times, each as pmgrep's with ripgrep's in parentheses."""
    if count > len(column.entries):
        return "", ""
    patterns = folder / "patterns"
    patterns.write_text("".join(f"{pattern}\n" for pattern, _ in column.entries[:count]), encoding="utf-8")
    arguments = ["-j1", *column.options, "-f", str(patterns)]
    command = [PMGREP, "regex", *arguments]
    ours = time_tool(command, folder, SAMPLE_SIZES[-1:], None)
    rate, start_up = two_digits(ours.rate), two_digits(ours.start_up * 1e3)
    try:
        theirs = time_tool(["rg", "--include-zero", *arguments], folder, SAMPLE_SIZES, PATIENCE)
    except (subprocess.CalledProcessError, subprocess.TimeoutExpired):
        return f"{rate} (–)", f"{start_up} (–)"
    if subprocess.run([*command, theirs.sample], capture_output=True, check=False).stdout != theirs.output:
        sys.exit(f"the tools differ with {count} patterns of the column {column.heading}")
    if ours.rate < theirs.rate:
        rate = f"**{rate}**"
    return f"{rate} ({two_digits(theirs.rate)})", f"{start_up} ({two_digits(theirs.start_up * 1e3)})"


def table(columns: list[Column], counts: list[int], prose: bytes, folder: Path) -> None:
    # Every sample starts with a match for the last pattern of each list, so even a short one tests the answers.
    # The sample of size 0 has only those, so what a tool builds at its first match counts as start-up.
    matches = dict.fromkeys(it.entries[count - 1][1] for it in columns for count in counts if count <= len(it.entries))
    head = "".join(f"{line}\n" for line in matches).encode()
    for size in [0, *SAMPLE_SIZES]:
        (folder / str(size)).write_bytes(head + prose[:size])
    headings = [f"{column.heading}, {unit}" for unit in ("MB/s", "ms to start") for column in columns]
    print(f"| patterns | {' | '.join(headings)} |\n|{'--:|' * (len(headings) + 1)}")
    for count in counts:
        print(f"{count} patterns", file=sys.stderr)
        rates, start_ups = zip(*(cells(column, count, folder) for column in columns))
        print(f"| {count:,} | {' | '.join(rates + start_ups)} |", flush=True)


TABLES: dict[str, tuple[Callable[[bytes], list[Column]], list[int]]] = {
    "literals": (literal_columns, LITERAL_COUNTS),
    "rules": (rule_columns, RULE_COUNTS),
}


def main() -> None:
    if len(sys.argv) < 2 or sys.argv[1] not in TABLES:
        sys.exit(__doc__)
    columns, counts = TABLES[sys.argv[1]]
    use_peers()
    enter_corpus()
    with open("english.txt", "rb") as file:
        prose = file.read(SAMPLE_SIZES[-1])
    with tempfile.TemporaryDirectory() as folder:
        table(columns(prose), [int(count) for count in sys.argv[2:]] or counts, prose, Path(folder))


if __name__ == "__main__":
    main()
