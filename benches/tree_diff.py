#!/usr/bin/env python3
"""Times the engines and metrics of `pmgrep tree diff`, and checks that the engines agree.

Prints a table of docs/internals/tree-diff.md: `engines`, `metrics` or `degrees`.
"""
import random
import subprocess
import sys
from pathlib import Path

from measure import PMGREP, best_time
from tables import heading, milliseconds, print_table, row

LIMIT: float = 2.5
ENGINES: list[str] = ["auto", "bounded", "zhang-shasha", "heavy-path"]
METRICS: dict[str, list[str]] = {
    "edit, with a script": ["--script"],
    "constrained": ["--metric", "constrained"],
    "unordered": ["--metric", "constrained", "--unordered"],
    "alignment": ["--metric", "alignment"],
    "degree-1": ["--metric", "degree-1"],
}
DOCUMENTS: dict[str, list[str]] = {
    "two versions, 5,800 nodes": ["cloudfront/2016-08-01", "cloudfront/2016-08-20"],
    "two versions, 27,000 nodes": ["ec2/2016-04-01", "ec2/2016-09-15"],
    "two services, 5,700 and 10,400 nodes": ["cloudfront/2016-08-01", "rds/2014-09-01"],
}


def shape(name: str, nodes: int, rng: random.Random) -> str:
    """A tree in brackets with 50 labels. A comb or zigzag has one leaf beside each node of its spine."""
    def opening() -> str:
        return f"{{{rng.randrange(50)}"

    if name == "star":
        return opening() + "".join(opening() + "}" for _ in range(nodes - 1)) + "}"
    before, after = [], []
    for depth in range(nodes // 2):
        leaf = opening() + "}"
        is_first = name == "right comb" or (name == "zigzag" and depth % 2 == 0)
        before.append(opening() + leaf * is_first)
        after.append(leaf * (not is_first) + "}")
    return "".join(before + after[::-1])


def cell(options: list[str], files: list[str]) -> tuple[str, str]:
    """Milliseconds, and a digest of the answer."""
    try:
        seconds, digest = best_time([PMGREP, "tree", "diff", *options, *files], LIMIT)
    except RuntimeError as error:
        if "limit" not in str(error):
            raise
        return "refused", ""
    return milliseconds(seconds, LIMIT), digest


def table(columns: dict[str, list[str]], pairs: dict[str, list[str]], must_agree: bool) -> None:
    heading("trees", "edit distance", *columns)
    for name, files in pairs.items():
        distance = int(subprocess.check_output([PMGREP, "tree", "diff", *files]))
        times, digests = zip(*(cell(options, files) for options in columns.values()))
        if must_agree and len(set(digests) - {""}) > 1:
            sys.exit(f"{name}: the engines disagree")
        row(name, f"{distance:,}", *times)


def documents() -> dict[str, list[str]]:
    return {name: [f"json/{it}/service-2.json" for it in pair] for name, pair in DOCUMENTS.items()}


def engines(folder: Path) -> None:
    rng = random.Random(1)
    shapes: dict[str, list[str]] = {}
    for name in ["star", "left comb", "right comb", "zigzag"]:
        files = [Path(folder, f"{name} {side}") for side in "ab"]
        for file in files:
            file.write_text(shape(name, 2000, rng) + "\n")
        shapes[f"two {name}s, 2,000 nodes"] = list(map(str, files))
    table({engine: ["--engine", engine] for engine in ENGINES}, documents() | shapes, must_agree=True)


def metrics(_: Path) -> None:
    table(METRICS, documents(), must_agree=False)


def balanced(size: int, degree: int) -> str:
    """A tree in brackets whose nodes have up to `degree` children of about equal size."""
    sizes = [(size - 1 + rank) // degree for rank in range(degree)]
    return "{" + random.choice("abcdefgh") + "".join(balanced(it, degree) for it in sizes if it) + "}"


def degrees(_: Path) -> None:
    ways = ["--metric alignment --unordered", "--metric alignment", "--unordered"]
    heading("degree", *(f"`{way}`" for way in ways), left=0)
    for degree in (2, 4, 6):
        pair = [balanced(500, degree), balanced(500, degree)]
        row(str(degree), *(cell(["--strings", *way.split()], pair)[0] for way in ways))


if __name__ == "__main__":
    print_table({"engines": engines, "metrics": metrics, "degrees": degrees})
