#!/usr/bin/env python3
"""Prints a table of docs/internals/approx.md: MB/s on one thread.

Usage: approx.py errors|length|loops|lists   Exit 1 if an engine's ends or costs differ from those of `dp`.
"""
import re
import subprocess
import sys
from pathlib import Path

from measure import PMGREP, enter_corpus, speed


def table(heading: str, columns: list[str], rows: dict[int, list[str]]) -> None:
    print(f"| {heading} | {' | '.join(columns)} |\n|{'--:|' * (len(columns) + 1)}")
    for label, cells in rows.items():
        print(f"| {label:,} | {' | '.join(cells)} |", flush=True)


def check(search: list[str], text: bytes) -> None:
    """Compares a search with the plain recurrence, on a text short enough for that."""
    plain = [word for before, word in zip(["", *search], search) if "--engine" not in (before, word)]
    ours, oracle = (subprocess.run([PMGREP, *words, "--ends", "--show-cost"], input=text, capture_output=True)
                    for words in (search, [*plain, "--engine", "dp"]))
    if ours.returncode not in (0, 1) or ours.stdout != oracle.stdout:
        sys.exit(f"{' '.join(search)} differs from dp: {ours.stderr.decode()}")


def main() -> None:
    if sys.argv[1:] not in (["errors"], ["length"], ["loops"], ["lists"]):
        sys.exit(__doc__)
    enter_corpus()
    prose, genomes = Path("english.txt").read_bytes()[:64 << 20], Path("genomes.txt").read_bytes()
    # Reversed text has the letters of the real one but does not occur in it, so no line ends a search early.
    sentence = re.sub(r"[^a-z]+", " ", prose[5_000_000:5_010_000].decode(errors="ignore"))[::-1]
    bases = genomes[1_000_000:1_001_000].decode()[::-1]
    phrase, regex = "the act or process of making", "(electro|thermo)(magnet|dynam)ics? (field|force)s+ of"

    words = Path("words-5000.txt").read_text().split()
    barcodes = [genomes[at:at + 16].decode()[::-1] for at in range(2_000_000, 2_100_000, 100)]
    reads = b"\n".join(genomes[at:at + 150] for at in range(0, len(genomes), 150))
    # A motif ends in a run that no genome holds, even with errors, so every line is read to its end.
    motifs = [f"{motif}[^A-Z]{{5}}" for motif in Path("frames-8.txt").read_text().split()]
    # The short text of `check` has near matches for the patterns of every table.
    near_matches = "\n".join([phrase, "thermodynamic fields of", sentence[:1000], bases, *words[:10], *barcodes[:10],
                              motifs[0][:7] + "A" * 19 + "".join(re.findall(r"\[(\w)\w\]", motifs[0])[1:]) + "....."]).encode()
    near_matches += b"\n" + near_matches[:1100].replace(b"k", b"")

    def cell(k: int, arguments: list[str], text: bytes) -> str:
        print(f"k={k} {' '.join(arguments)[:60]}", file=sys.stderr)
        check(["approx", f"-k{k}", *arguments], near_matches)
        return speed(["approx", f"-k{k}", *arguments], text)

    def each(patterns: list[str]) -> list[str]:
        return [word for pattern in patterns for word in ("-e", pattern)]

    if sys.argv[1] == "errors":
        engines = ["bit-streams", "word-parallel", "four-russians", "dp"]
        table("k", ["phrase", "regex", "40 bases", *(f"phrase, {engine}" for engine in engines)], {
            k: [cell(k, [phrase], prose), cell(k, [regex], prose), cell(k, [bases[:40]], genomes),
                *(cell(k, ["--engine", engine, phrase], prose) for engine in engines)]
            for k in (0, 1, 2, 3, 6, 10)})
    elif sys.argv[1] == "length":
        table("length", ["prose, k=1", "prose, k=length/5", "DNA, k=length/10"], {
            size: [cell(1, [sentence[:size]], prose), cell(size // 5, [sentence[:size]], prose),
                   cell(size // 10, [bases[:size]], genomes) if size >= 20 else ""]
            for size in (5, 10, 20, 50, 100, 200, 500, 1000)})
    elif sys.argv[1] == "loops":
        table("motifs", ["k=1", "k=1, with `$`", "k=3", "k=3, with `$`"], {
            count: [cell(k, each([motif + anchor for motif in motifs[:count]]), genomes) for k in (1, 3) for anchor in ("", "$")]
            for count in (1, 2, 8)})
    else:
        table("patterns", ["words, k=1", "words, k=2", "barcodes, k=1", "barcodes, k=2"], {
            count: [*(cell(k, ["-F", *each(words[::len(words) // count])], prose) for k in (1, 2)),
                    *(cell(k, ["-F", *each(barcodes[:count])], reads) for k in (1, 2))]
            for count in (10, 100, 1000)})


if __name__ == "__main__":
    main()
