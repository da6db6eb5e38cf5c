#!/usr/bin/env python3
"""Prints a table of docs/internals/dist.md: the `engines` on long inputs, or `pairs` beside rapidfuzz.

Unless this Python has rapidfuzz and numpy, `pairs` installs them into a temporary folder with pip.
"""
import hashlib
import importlib.metadata
import importlib.util
import random
import subprocess
import sys
import time
import venv
from pathlib import Path

from measure import PMGREP, best_time
from tables import heading, milliseconds, print_table, row

Pair = tuple[str, str]
LIMIT: int = 2


def with_edits(text: str, count: int) -> str:
    """Insertions, deletions and substitutions at random places, with the text's own letters."""
    pieces, start = [], 0
    for place in sorted(random.sample(range(len(text)), min(count, len(text)))):
        dropped, added = random.choice([(0, 1), (1, 0), (1, 1)])
        pieces += [text[start:place], random.choice(text) * added]
        start = place + dropped
    return "".join(pieces) + text[start:]


def excerpt(text: str, length: int) -> str:
    start = random.randrange(len(text) - length)
    return text[start:start + length]


def read_start(name: str) -> str:
    with open(name, errors="ignore") as file:
        return " ".join(file.read(12_000_000).split())


def engines(folder: Path) -> None:
    prose, bases = read_start("english.txt").encode("ascii", "ignore").decode(), read_start("genomes.txt")
    jobs: dict[str, tuple[Pair, list[str]]] = {
        "10 million bases, 1,000 edits": ((bases[:10**7], with_edits(bases[:10**7], 1000)), []),
        "a million bases, 10,000 edits": ((bases[:10**6], with_edits(bases[:10**6], 10**4)), []),
        "50,000 characters, unrelated": ((excerpt(prose, 50_000), excerpt(prose, 50_000)), []),
        "1 MB in words, 10,000 edits": ((prose[:10**6], with_edits(prose[:10**6], 10**4)), ["--unit=word"]),
    }
    options = [[], ["--cigar"], *(["--engine", name] for name in ("word-parallel", "dp", "four-russians"))]
    heading("inputs", "auto", "auto, `--cigar`", "word-parallel", "dp", "four-russians")
    paths = [folder / "a", folder / "b"]
    for label, (pair, unit) in jobs.items():
        for path, text in zip(paths, pair):
            path.write_text(text)
        runs = [best_time([PMGREP, "dist", *unit, *option, *map(str, paths)], LIMIT) for option in options]
        assert len({digest for _, digest in [runs[0], *runs[2:]] if digest}) == 1, "the engines disagree"
        row(label, *(milliseconds(seconds, LIMIT) for seconds, _ in runs))


def provide_rapidfuzz(folder: Path) -> str:
    """Makes it importable, and returns its name and version."""
    if not all(map(importlib.util.find_spec, ("rapidfuzz", "numpy"))):
        venv.create(folder / "venv", with_pip=True)
        install = [folder / "venv/bin/pip", "install", "--quiet", "--no-compile", "--target", folder / "packages"]
        subprocess.run([*install, "rapidfuzz", "numpy"], stdout=sys.stderr, check=True)
        sys.path.insert(0, str(folder / "packages"))
    return f"rapidfuzz {importlib.metadata.version('rapidfuzz')}"


def time_rapidfuzz(pairs: list[Pair], workers: int) -> tuple[float, str]:
    """The fastest of three runs on lists in memory, and the digest that pmgrep's output should have."""
    from rapidfuzz import distance, process

    firsts, seconds = map(list, zip(*pairs))
    times: list[float] = []
    for _ in range(3):
        start = time.perf_counter()
        found = process.cpdist(firsts, seconds, scorer=distance.Levenshtein.distance, workers=workers)
        times.append(time.perf_counter() - start)
    return min(times), hashlib.sha1("".join(f"{each}\n" for each in found.tolist()).encode()).hexdigest()


def pairs(folder: Path) -> None:
    words, million = Path("words.txt").read_text().split(), range(10**6)
    prose, russian = read_start("english.txt"), read_start("russian.txt").replace("\u0301", "")
    jobs: dict[str, list[Pair]] = {
        "a million words, unrelated": [(random.choice(words), random.choice(words)) for _ in million],
        "a million words, 2 edits": [(word, with_edits(word, 2)) for word in random.choices(words, k=10**6)],
        "a million of 12 Russian letters": [(excerpt(russian, 12), excerpt(russian, 12)) for _ in million],
        "200,000 of 40 characters": [(excerpt(prose, 40), excerpt(prose, 40)) for _ in range(200_000)],
        "20,000 of 500 characters": [(excerpt(prose, 500), excerpt(prose, 500)) for _ in range(20_000)],
    }
    rival = provide_rapidfuzz(folder)
    heading("pairs", "pmgrep `-j1`", f"{rival}, 1 worker", "pmgrep", f"{rival}, all cores")
    path = folder / "pairs"
    for label, job in jobs.items():
        text = "".join(f"{a}\t{b}\n" for a, b in job)
        path.write_text(text)
        # Strings that were read in order lie in order in memory, which is rapidfuzz's best case.
        loaded = [line.partition("\t")[::2] for line in text.split("\n")[:-1]]
        runs = [run for threads, workers in (("-j1", 1), ("-j0", -1))
                for run in (best_time([PMGREP, "dist", threads, "--pairs", str(path)]), time_rapidfuzz(loaded, workers))]
        assert len({digest for _, digest in runs}) == 1, "pmgrep and rapidfuzz disagree"
        row(label, *(milliseconds(seconds, LIMIT) for seconds, _ in runs))


if __name__ == "__main__":
    print_table({"engines": engines, "pairs": pairs})
