#!/usr/bin/env python3
"""Counts how often the file that a query means comes first, for pmgrep, fzf and fzy.

The queries in ranking.tsv are model-labelled. The generated ones are a file's name with the start of
its folder, for a seeded sample of the files. Each path is in the list under twelve roots, so only the
first root is used.
"""
import random
import subprocess
from pathlib import Path

from measure import HERE, PMGREP, enter_corpus

ROOT: str = "release-1/"
TOOLS: dict[str, list[str]] = {"pmgrep": [PMGREP, "subseq", "-S", "--top", "1"], "fzf": ["fzf", "-f"], "fzy": ["fzy", "-e"]}


def first(tool: list[str], query: str, paths: str) -> str:
    ranked = subprocess.run([*tool, query], input=paths, capture_output=True, text=True).stdout
    return ranked.partition("\n")[0].removeprefix(ROOT)


def generated(paths: list[str]) -> list[tuple[str, str]]:
    sample = [Path(path.removeprefix(ROOT)) for path in random.Random(1).sample(paths, 100)]
    return [((path.parent.name[:3] + path.stem).replace("_", "").lower(), str(path)) for path in sample]


def main() -> None:
    enter_corpus()
    paths = [path for path in Path("paths.txt").read_text().splitlines() if path.startswith(ROOT)]
    typed = [(query, meant) for query, meant in map(str.split, (HERE / "ranking.tsv").read_text().splitlines())]
    for name, queries in {"typed": typed, "generated": generated(paths)}.items():
        for tool, command in TOOLS.items():
            missed = [query for query, meant in queries if first(command, query, "\n".join(paths)) != meant]
            print(f"{name:10}{tool:7}{len(queries) - len(missed):3} of {len(queries)}; missed {' '.join(missed[:20])}")


if __name__ == "__main__":
    main()
