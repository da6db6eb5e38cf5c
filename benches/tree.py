#!/usr/bin/env python3
"""Prints a table of docs/internals/tree.md: milliseconds on one thread for each engine of tree `find` or tree `paths`."""
import json
import random
import re
from pathlib import Path

from measure import PMGREP, best_time
from tables import check_agreement, heading, milliseconds, print_table, row

LIMIT: float = 2


def table(title: str, command: str, engines: list[str], rows: dict[str, list[str]]) -> None:
    heading(title, *engines)
    for label, arguments in rows.items():
        runs = [best_time([PMGREP, "tree", command, "-j1", "-c", "--engine", it, *arguments], LIMIT) for it in engines]
        check_agreement(label, runs)
        row(label, *(milliseconds(seconds, LIMIT) for seconds, _ in runs))


def random_tree(size: int) -> str:
    """A random binary tree in brackets, with two labels."""
    left = random.randrange(size)
    children = "".join(random_tree(it) for it in (left, size - 1 - left) if it)
    return "{" + random.choice("ab") + children + "}"


def find_rows(folder: Path) -> dict[str, list[str]]:
    (folder / "chain").write_text("{a" * 200_000 + "{b}" + "}" * 200_000)
    (folder / "spokes").write_text("{r" + ("{c" + "{a" * 2000 + "{b}" + "}" * 2001) * 100 + "}")
    rows = {f"`{it}`": [it, "catalog.xml"] for it in ["software(year(1996), publisher(Konami))", "*(*, *)"]}
    for depth in (8, 32, 200):
        rows[f"{depth} nested `a`, in a chain"] = ["a(" * depth + "b" + ")" * depth, f"{folder}/chain"]
    rows["100 times `c(a(b))`, in 100 chains"] = [f"r({', '.join(['c(a(b))'] * 100)})", f"{folder}/spokes"]
    random.seed(1)
    (folder / "bushy").write_text(random_tree(200_000))
    rows["100 random nodes, in a random tree"] = [random_tree(100), f"{folder}/bushy"]
    spoke = "c(" + "a(" * 20 + "b" + ")" * 21
    rows["100 times `c` over 20 nested `a`, in 100 chains"] = [f"r({', '.join([spoke] * 100)})", f"{folder}/spokes"]
    return rows


def paths_rows(folder: Path) -> dict[str, list[str]]:
    random.seed(1)
    text = Path("catalog.xml").read_text()
    values = {name: re.findall(pattern, text)[:1000] for name, pattern in
              [("crc", r'crc="(\w+)"'), ("title", r"<description>([^<&]+)<")]}
    names = sorted({*re.findall(r"<([a-z]+)", text), *(f"@{it}" for it in re.findall(r' ([a-z0-9]+)="', text))})
    lists = {
        "one query": ["software/description/Doom"],
        "1,000 titles": [f"software/description/{json.dumps(it)}" for it in values["title"]],
        "1,000 checksums": [f"software/rom/@crc/{it}" for it in values["crc"]],
        "1,000 random triples of names": ["/".join(random.choices(names, k=3)) for _ in range(1000)],
        "1,000 that end alike": [f"{it}/rom/@name" for it in values["crc"]],
    }
    (folder / "deep").write_text(random_tree(200_000))
    (folder / "words").write_text("\n".join("/".join(random.choices("ab", k=16)) for _ in range(1000)))
    for index, queries in enumerate(lists.values()):
        (folder / str(index)).write_text("\n".join(queries))
    rows = {label: ["-f", f"{folder}/{index}", "catalog.xml"] for index, label in enumerate(lists)}
    return rows | {"1,000 random words of 16 labels, in a random tree": ["-f", f"{folder}/words", f"{folder}/deep"]}


def find(folder: Path) -> None:
    table("pattern", "find", ["auto", "stream", "lists", "first-label", "micro-macro"], find_rows(folder))


def paths(folder: Path) -> None:
    table("queries", "paths", ["auto", "simple", "word-parallel", "cached", "micro-trees"], paths_rows(folder))


if __name__ == "__main__":
    print_table({"find": find, "paths": paths})
