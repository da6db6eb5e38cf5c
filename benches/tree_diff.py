#!/usr/bin/env python3
"""Times the engines and metrics of `pmgrep tree diff`, and checks that the engines agree.

Prints the tables of docs/tree-diff.md. Give `engines` or `metrics` for one of them.
"""
import random
import subprocess
import sys
import tempfile
from pathlib import Path

from measure import PMGREP, best_time, enter_corpus

LIMIT: float = 3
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
    except RuntimeError:
        return "refused", ""
    return (f"{float(f'{seconds * 1e3:.2g}'):,.0f}" if digest else f"over {LIMIT * 1e3:,.0f}"), digest


def table(columns: dict[str, list[str]], pairs: dict[str, list[str]], must_agree: bool) -> None:
    print("| trees | edit distance |", " | ".join(columns), "|\n|---|" + "--:|" * (len(columns) + 1))
    for name, files in pairs.items():
        distance = int(subprocess.check_output([PMGREP, "tree", "diff", *files]))
        times, digests = zip(*(cell(options, files) for options in columns.values()))
        if must_agree and len(set(digests) - {""}) > 1:
            sys.exit(f"{name}: the engines disagree")
        print(f"| {name} | {distance:,} |", " | ".join(times), "|", flush=True)
    print()


def main() -> None:
    enter_corpus()
    wanted, rng = sys.argv[1:] or ["engines", "metrics"], random.Random(1)
    documents = {name: [f"json/{it}/service-2.json" for it in pair] for name, pair in DOCUMENTS.items()}
    with tempfile.TemporaryDirectory() as folder:
        shapes: dict[str, list[str]] = {}
        for name in ["star", "left comb", "right comb", "zigzag"]:
            files = [Path(folder, f"{name} {side}") for side in "ab"]
            for file in files:
                file.write_text(shape(name, 2000, rng) + "\n")
            shapes[f"two {name}s, 2,000 nodes"] = list(map(str, files))
        if "engines" in wanted:
            table({engine: ["--engine", engine] for engine in ENGINES}, documents | shapes, must_agree=True)
        if "metrics" in wanted:
            table(METRICS, documents, must_agree=False)


if __name__ == "__main__":
    main()
