#!/usr/bin/env python3
"""Prints a table of docs/internals/engines.md: each exact engine's MB/s on one thread, by the size of a pattern.

Usage: engines.py SHAPE...   (default: every shape)

A row is marked if some forced engine is more than 1.5 times as fast as `auto`. Exit 1 if two engines disagree.
"""
import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from measure import PMGREP, enter_corpus

ENGINES: list[str] = ["auto", "word-parallel", "four-russians", "thompson", "bit-streams", "shift-and", "dfa", "aho-corasick"]
SIMULATIONS: list[str] = ENGINES[1:4]
SIZES: list[int] = [8, 32, 64, 256, 1000, 10_000]
# Wide vectors move a long chain so cheaply that Thompson's simulation needs this size to show its lead.
LONGEST_CHAIN: int = 30_000
MOST_BEHIND: float = 1.5

# How long one timed run should take. The planner spends some milliseconds on trying engines, so `auto`
# gets a longer text, and so does an engine that comes close to it.
SHORT_RUN: float = 0.02
LONG_RUN: float = 0.3

# Classes that the texts hardly hold. They keep matches rare, and give a filter no literal.
NOT_PROSE: str = "[^ -~]"
NOT_BASE: str = "[^A-Z]"


def word_list(positions: int) -> str:
    """Few states are alive."""
    words = Path("words-5000.txt").read_text().split()
    random.Random(1).shuffle(words)
    return "\n".join(words)[:positions + positions // 12].strip()


def branches(positions: int, branch: Callable[[int], str]) -> str:
    return "|".join(branch(min(positions - done, 32)) for done in range(0, positions, 32))


def gaps(positions: int) -> str:
    """Many states are alive, in ever new sets."""
    rng = random.Random(2)
    return branches(positions, lambda size: f"[{''.join(rng.sample('aeinost', 3))}].{{{size - 3}}}[{''.join(rng.sample('dhlr', 2))}]{NOT_PROSE}")


def two_bases(rng: random.Random) -> str:
    return f"[{''.join(rng.sample('ACGT', 2))}]"


def motif(rng: random.Random, size: int) -> str:
    start = "".join(rng.choices("ACGT", k=min(size // 4, 7)))
    return f"{start}(?:[ACGT]{{3}})*{two_bases(rng)}.{{{size - 5 - len(start)}}}{NOT_BASE}"


def loops(positions: int) -> str:
    """The same, behind loops of a group that run as long as the line."""
    rng = random.Random(3)
    return branches(positions, lambda size: motif(rng, size))


def anchored_loops(positions: int) -> str:
    """Each context has its own masks."""
    rng = random.Random(3)
    return branches(positions, lambda size: motif(rng, size) + "$")


def one_loop(positions: int) -> str:
    """One loop holds the whole pattern, so edges cross all its clusters."""
    return f"[AG](?:[ACGT].{{{positions // 2 - 2}}}[CT])*[AT].{{{positions // 2 - 3}}}{NOT_BASE}"


def nested(positions: int) -> str:
    """Groups nest densely, so most edges are jumps."""
    rng = random.Random(4)

    def group(size: int) -> str:
        if size == 1:
            return two_bases(rng)
        left = rng.randint(1, size - 1)
        return f"(?:{group(left)}{rng.choice(['', '', '|'])}{group(size - left)}){rng.choice(['', '', '*', '+', '?'])}"

    gap = min(positions // 3, 20)
    return f"[AG]{group(positions - gap - 3)}[CT].{{{gap}}}{NOT_BASE}"


def long_chain(positions: int) -> str:
    """The pattern is large, few of its states are alive, and they are alive in ever new sets."""
    rng = random.Random(5)
    gap = min(positions // 2, 24)
    tail = "".join(two_bases(rng) for _ in range(positions - gap - 4))
    return f"^(?:[ACGT]{{2}})*[AG].{{{gap}}}{tail}{NOT_BASE}"


SHAPES: dict[str, tuple[Callable[[int], str], str]] = {
    "words": (word_list, "english.txt"),
    "gaps": (gaps, "english.txt"),
    "loops": (loops, "genomes.txt"),
    "anchored-loops": (anchored_loops, "genomes.txt"),
    "one-loop": (one_loop, "genomes.txt"),
    "nested": (nested, "genomes.txt"),
    "long-chain": (long_chain, "genomes.txt"),
}

# What the first engine printed for the present pattern, by the size of the sample.
COUNTS: dict[int, bytes] = {}


def seconds(engine: str, folder: Path, size: int) -> float | None:
    """The time to search a sample on one thread. None if the engine declines the pattern."""
    command = [PMGREP, "regex", "-j1", "-c", "--engine", engine, "-f", str(folder / "patterns"), str(folder / str(size))]
    start = time.perf_counter()
    ran = subprocess.run(command, capture_output=True)
    taken = time.perf_counter() - start
    if ran.returncode == 2 and size == 0 and engine not in ["auto", *SIMULATIONS]:
        return None
    if ran.returncode not in (0, 1) or COUNTS.setdefault(size, ran.stdout) != ran.stdout:
        sys.exit(f"{engine} printed {ran.stdout + ran.stderr!r} on {size} bytes, and an earlier engine {COUNTS.get(size)!r}")
    return taken


def speed(engine: str, folder: Path, sizes: list[int], least_seconds: float, runs: int) -> float:
    """MB/s without the start-up, on the first sample that takes long enough. 0 if the engine declines."""
    start_up = seconds(engine, folder, 0)
    if start_up is None:
        return 0
    start_up = min(start_up, seconds(engine, folder, 0) or start_up)
    for size in sizes:
        taken = (seconds(engine, folder, size) or 0) - start_up
        if taken > max(least_seconds / 2, start_up):
            break
    again = [(seconds(engine, folder, size) or 0) - start_up for _ in range(runs - 1)]
    return size / max(min([taken, *again]), 1e-5) / 1e6


def table(shape: str, folder: Path) -> None:
    family, path = SHAPES[shape]
    text = Path(path).read_bytes()
    sizes = [min(len(text), 1 << bits) for bits in (12, 14, 16, 18, 20, 22, 24, 27)]
    for size in [0, *sizes]:
        (folder / str(size)).write_bytes(text[:size])
    rows = []
    for positions in SIZES + ([LONGEST_CHAIN] if family is long_chain else []):
        print(f"{shape}, {positions} positions", file=sys.stderr)
        (folder / "patterns").write_text(family(positions) + "\n")
        COUNTS.clear()
        auto = speed("auto", folder, sizes, LONG_RUN, 2)
        forced = [speed(engine, folder, sizes, SHORT_RUN, 2) for engine in ENGINES[1:]]
        forced = [speed(engine, folder, sizes, LONG_RUN / 3, 2) if rate > auto / 2 else rate for engine, rate in zip(ENGINES[1:], forced)]
        if max(forced) > MOST_BEHIND * auto:
            # Trying engines on a very large pattern can fill a whole run, so both sides get a longer one.
            leader = forced.index(max(forced))
            auto, forced[leader] = (speed(engine, folder, sizes, 4 * LONG_RUN, 2) for engine in ("auto", ENGINES[1 + leader]))
        cells = [f"{float(f'{rate:.2g}'):g}" if rate else "" for rate in [auto, *forced]]
        winner = 1 + forced.index(max(forced[:len(SIMULATIONS)]))
        cells[winner] = f"**{cells[winner]}**"
        behind = max(forced) / auto
        rows.append([f"{positions:,}", *cells, f"{behind:.2f}{' (missed)' if behind > MOST_BEHIND else ''}"])
    columns = [column for column in zip(["positions", *ENGINES, "best over auto"], *rows) if any(column[1:])]
    head, *body = (f"| {' | '.join(row)} |" for row in zip(*columns))
    print(head, f"|{'--:|' * len(columns)}", *body, sep="\n")


def main() -> int:
    if unknown := set(sys.argv[1:]) - SHAPES.keys():
        sys.exit(f"no shape is called {unknown.pop()}; there are {', '.join(SHAPES)}")
    enter_corpus()
    with tempfile.TemporaryDirectory() as folder:
        for shape in sys.argv[1:] or SHAPES:
            if len(sys.argv) != 2:
                print(f"\n{shape}\n")
            table(shape, Path(folder))
    return 0


if __name__ == "__main__":
    sys.exit(main())
