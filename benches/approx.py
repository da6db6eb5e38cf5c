#!/usr/bin/env python3
"""Prints the tables of docs/approx.md: MB/s on one thread against k and against the pattern's length."""
import re
from pathlib import Path

from measure import enter_corpus, speed


def table(heading: str, columns: list[str], rows: dict[int, list[str]]) -> None:
    print(f"\n| {heading} | {' | '.join(columns)} |\n|{'--:|' * (len(columns) + 1)}")
    for label, cells in rows.items():
        print(f"| {label} | {' | '.join(cells)} |", flush=True)


def main() -> None:
    enter_corpus()
    prose, genomes = Path("english.txt").read_bytes()[:64 << 20], Path("genomes.txt").read_bytes()
    # Reversed text has the letters of the real one but does not occur in it, so no line ends a search early.
    sentence = re.sub(r"[^a-z]+", " ", prose[5_000_000:5_010_000].decode(errors="ignore"))[::-1]
    bases = genomes[1_000_000:1_001_000].decode()[::-1]
    phrase, regex = "the act or process of making", "(electro|thermo)(magnet|dynam)ics? (field|force)s+ of"

    def cell(k: int, arguments: list[str], text: bytes) -> str:
        return speed(["approx", f"-k{k}", *arguments], text)

    engines = ["word-parallel", "four-russians", "dp"]
    table("k", ["phrase", "regex", "40 bases", "100 words", *(f"phrase, {engine}" for engine in engines)], {
        k: [cell(k, [phrase], prose), cell(k, [regex], prose), cell(k, [bases[:40]], genomes),
            cell(k, ["-f", "words-100.txt"], prose) if k <= 4 else "",
            *(cell(k, ["--engine", engine, phrase], prose) for engine in engines)]
        for k in (0, 1, 2, 3, 4, 6, 8, 10)})
    table("length", ["prose, k=1", "prose, k=length/5", "DNA, k=length/10"], {
        size: [cell(1, [sentence[:size]], prose), cell(size // 5, [sentence[:size]], prose),
               cell(size // 10, [bases[:size]], genomes) if size >= 20 else ""]
        for size in (5, 10, 20, 50, 100, 200, 500, 1000)})


if __name__ == "__main__":
    main()
