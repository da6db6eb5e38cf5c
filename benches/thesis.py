#!/usr/bin/env python3
"""Prints the table `engines` of docs/internals/thesis.md: each engine of the thesis, on an input that suits it."""
import random
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from compressed import compress, trace
from measure import PMGREP, best_time
from tables import check_agreement, heading, milliseconds, print_table, reported, row
from tree import random_tree
from tree_diff import balanced, shape

LIMIT = 2

# Most of its edges are jumps, and the gap at its end gives a DFA ever new states.
NESTED = "[AG](?:(?:[AC]|[GT][CT]?)+[AG](?:[CG][AT]|[CT]*[AG])?)*[CT].{20}[^A-Z]"


@dataclass(frozen=True)
class Case:
    theorem: str
    description: str
    command: list[str]
    forced: str
    # The options of the nearest other way to the answer.
    rival: str
    # False if the options change the question, so that the answers cannot be compared.
    has_one_answer: bool = True


def write(path: Path, text: str) -> str:
    path.write_text(text + "\n")
    return str(path)


def tree_distances(folder: Path) -> Iterator[Case]:
    def diff(first: str, second: str) -> list[str]:
        return ["tree", "diff", write(folder / "a", first), write(folder / "b", second)]

    rng = random.Random(1)
    yield Case("1", "two left combs of 6,000 nodes", diff(shape("left comb", 6000, rng), shape("left comb", 6000, rng)),
               "--engine zhang-shasha", "--engine bounded")
    yield Case("2", "two zigzags of 800 nodes", diff(shape("zigzag", 800, rng), shape("zigzag", 800, rng)),
               "--engine heavy-path", "--engine zhang-shasha")
    yield Case("3", "two binary trees of 1,000 nodes", diff(balanced(1000, 2), balanced(1000, 2)),
               "--metric alignment", "--metric constrained", has_one_answer=False)
    yield Case("3, unordered", "two ternary trees of 1,000 nodes", diff(balanced(1000, 3), balanced(1000, 3)),
               "--metric alignment --unordered", "--unordered", has_one_answer=False)


def tree_searches(folder: Path) -> Iterator[Case]:
    def find(pattern: str, text: str) -> list[str]:
        return ["tree", "find", "-c", pattern, write(folder / "text", text)]

    yield Case("4", "a small pattern in 20 MB of XML", ["tree", "find", "-c", "part(dataarea(rom(@size)))", "catalog.xml"],
               "--engine stream", "--engine lists")
    yield Case("6", "64 nested labels in a chain of 300,000",
               find("a(" * 64 + "b" + ")" * 64, "{a" * 300_000 + "{b}" + "}" * 300_000), "--engine lists", "--engine stream")
    spoke = "c(" + "a(" * 20 + "b" + ")" * 21
    yield Case("7", "150 branches in 150 chains of 1,000",
               find(f"r({', '.join([spoke] * 150)})", "{r" + ("{c" + "{a" * 1000 + "{b}" + "}" * 1001) * 150 + "}"),
               "--engine first-label", "--engine lists")
    yield Case("8", "200 random nodes in a random tree of 100,000", find(random_tree(200), random_tree(100_000)),
               "--engine micro-macro", "--engine lists")
    yield Case("10", "one query in 20 MB of XML", ["tree", "paths", "-c", "software/part/rom/@size", "catalog.xml"],
               "--engine simple", "--engine word-parallel")
    words = write(folder / "words", "\n".join("/".join(random.choices("ab", k=12)) for _ in range(500)))
    yield Case("11", "500 random queries in a random tree of 50,000",
               ["tree", "paths", "-c", "-f", words, write(folder / "text", random_tree(50_000))],
               "--engine micro-trees", "--engine simple")


def strings(folder: Path) -> Iterator[Case]:
    bases = Path("genomes.txt").read_text()[:8_000_000]
    genome, start = write(folder / "genome", bases), write(folder / "start", bases[:1_000_000])
    yield Case("12", "a small regex that nests densely, in 8 million bases", ["regex", "-c", NESTED, genome],
               "--engine four-russians", "--engine word-parallel")
    yield Case("13", "a regex with a loop and one error, in a million bases",
               ["approx", "--ends", "-k1", "GATTACA(?:CG|TA)*GATTACA", start], "--engine four-russians", "--engine dp")
    prose = Path("english.txt").read_bytes()[:500_000].decode(errors="ignore")
    letters = sorted(it for it in set(prose) if it.isalnum())
    queries = write(folder / "queries", "\n".join("".join(random.choices(letters, k=40)) for _ in range(50_000)))
    yield Case("14", "50,000 queries of 40 letters, in 500 KB of prose",
               ["subseq", "--whole", "-f", queries, write(folder / "text", prose)], "--levels 1", "--levels 0")
    pair = [write(folder / "a", bases[:20_000]), write(folder / "b", bases[500_000:520_000])]
    yield Case("15", "two unrelated strings of 20,000 bases", ["dist", *pair], "--engine four-russians", "--engine dp")
    motifs = write(folder / "motifs", "\n".join(Path("frames-32.txt").read_text().split()[:16]))
    yield Case("16", "16 motifs with loops, in a million bases", ["regex", "--ends", "-f", motifs, start],
               "--engine word-parallel", "--engine thompson")


def compressed_texts(folder: Path) -> Iterator[Case]:
    log = compress(b"GET /health 200\n" * 11_000_000 + b"GET /admin 503\n", folder / "log.lz78")
    yield Case("17", "a word with one error, in 190 MB of equal lines", ["zgrep", "-c", "-k1", "amin", log],
               "--strategy sets", "--strategy decode")
    yield Case("18", "a regex with a gap, in 150 MB of sparse bits",
               ["zgrep", "-c", "1.{50}11", compress(trace(3000), folder / "trace.Z")], "--strategy sets", "--strategy decode")


def engines(folder: Path) -> None:
    heading("theorem", "input", "options", "ms", "the default", "ms", "another way", "ms", left=3)
    for cases in tree_distances, tree_searches, strings, compressed_texts:
        for case in cases(folder):
            command = [*case.command, "-j1"]
            runs = [best_time([PMGREP, *command, *options.split()], LIMIT) for options in (case.forced, "", case.rival)]
            if case.has_one_answer:
                check_agreement(case.description, runs)
            forced, default, rival = (milliseconds(seconds, LIMIT) for seconds, _ in runs)
            chosen = reported("engine", [*command, "--explain"])
            row(case.theorem, case.description, f"`{case.forced}`", forced, f"`{chosen}`", default, f"`{case.rival}`", rival)


if __name__ == "__main__":
    print_table({"engines": engines})
