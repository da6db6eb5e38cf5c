#!/usr/bin/env python3
"""Prints the table `first` of docs/internals/subseq.md: how often pmgrep, fzf and fzy rank the file that is meant first.

The queries in ranking.tsv are model-labelled. The generated ones are a file's name with the start of
its folder, for a seeded sample of the files. Each path is in the list under twelve roots, so only the
first root is used.
"""
import random
import re
import subprocess
import sys
from pathlib import Path

from measure import HERE, PMGREP, use_peers
from tables import heading, print_table, row

ROOT: str = "release-1/"
TOOLS: dict[str, list[str]] = {"pmgrep": [PMGREP, "subseq", "-S", "--top", "1"], "fzf": ["fzf", "-f"], "fzy": ["fzy", "-e"]}


def first(tool: list[str], query: str, paths: str) -> str:
    ranked = subprocess.run([*tool, query], input=paths, capture_output=True, text=True).stdout
    return ranked.partition("\n")[0].removeprefix(ROOT)


def generated(paths: list[str]) -> list[tuple[str, str]]:
    sample = [Path(path.removeprefix(ROOT)) for path in random.Random(1).sample(paths, 100)]
    return [((path.parent.name[:3] + path.stem).replace("_", "").lower(), str(path)) for path in sample]


def firsts(_: Path) -> None:
    use_peers()
    paths = [path for path in Path("paths.txt").read_text().splitlines() if path.startswith(ROOT)]
    typed = [(query, meant) for query, meant in map(str.split, (HERE / "ranking.tsv").read_text().splitlines())]
    versions = (subprocess.check_output([tool, "--version"], text=True) for tool in ("fzf", "fzy"))
    fzf, fzy = (re.findall(r"\d+\.\d+", version)[0] for version in versions)
    heading(f"queries, among {len(paths):,} paths", "pmgrep", f"fzf {fzf}", f"fzy {fzy}")
    for name, queries in {"typed": typed, "generated": generated(paths)}.items():
        cells = []
        for tool, command in TOOLS.items():
            missed = [query for query, meant in queries if first(command, query, "\n".join(paths)) != meant]
            if len(missed) == len(queries):
                sys.exit(f"{tool} ranked no file first")
            print(f"{tool} missed {' '.join(missed[:20])}", file=sys.stderr)
            cells.append(str(len(queries) - len(missed)))
        row(f"{len(queries)} {name}", *cells)


if __name__ == "__main__":
    print_table({"first": firsts})
