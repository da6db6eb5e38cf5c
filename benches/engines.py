#!/usr/bin/env python3
"""Prints the tables of docs/engines.md: each exact engine's MB/s on one thread, by pattern size."""
import random
import tempfile
from collections.abc import Callable
from pathlib import Path

from measure import enter_corpus, speed

ENGINES: list[str] = ["auto", "bit-streams", "shift-and", "dfa", "aho-corasick", "four-russians", "word-parallel", "thompson"]
SIZES: list[int] = [4, 8, 16, 64, 256, 1000, 10_000]


def word_list(positions: int) -> str:
    """Few states are alive."""
    words = Path("words-5000.txt").read_text().split()
    random.Random(1).shuffle(words)
    return "\n".join(words)[:positions + positions // 12].strip()


def gaps(positions: int) -> str:
    """Many states are alive, in ever new sets."""
    rng, left, branches = random.Random(2), positions, []
    while left > 0:
        size = min(left, 32)
        branches.append(f"[{''.join(rng.sample('aeinost', 3))}].{{{size - 3}}}[{''.join(rng.sample('dhlr', 2))}]\\x01")
        left -= size
    return "|".join(branches)


def loops(positions: int) -> str:
    """The same, behind loops of a group that run as long as the line."""
    rng, left, branches = random.Random(3), positions, []
    while left > 0:
        size = min(left, 32)
        start = "".join(rng.choices("ACGT", k=min(size - 4, 7)))
        branches.append(f"{start}(?:.[^{rng.randrange(10)}])*[{''.join(rng.sample('ACGT', 2))}].{{{size - 4 - len(start)}}}\\x01")
        left -= size
    return "|".join(branches)


def table(title: str, family: Callable[[int], str], text: bytes) -> None:
    print(f"\n{title}\n\n| positions | {' | '.join(ENGINES)} |\n|{'--:|' * (len(ENGINES) + 1)}")
    for positions in SIZES:
        with tempfile.NamedTemporaryFile("w") as patterns:
            print(family(positions), file=patterns, flush=True)
            cells = (speed(["regex", "--engine", engine, "-f", patterns.name], text) for engine in ENGINES)
            print(f"| {positions} | {' | '.join(cells)} |", flush=True)


def main() -> None:
    enter_corpus()
    prose, genomes = Path("english.txt").read_bytes()[:64 << 20], Path("genomes.txt").read_bytes()
    table("Word lists in prose", word_list, prose)
    table("Gaps in prose", gaps, prose)
    table("Loops and gaps in genomes", loops, genomes)


if __name__ == "__main__":
    main()
