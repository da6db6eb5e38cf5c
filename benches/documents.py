#!/usr/bin/env python3
"""Prints the table `documents` of docs/internals/tree.md: JSON Lines, YAML, HTML and --changes, on one thread and on all."""
import json
import random
import shlex
from pathlib import Path

from measure import PMGREP, best_time
from tables import check_agreement, heading, milliseconds, print_table, row


def record(number: int) -> dict[str, object]:
    user = {"name": f"user{random.randrange(1000)}", "roles": ["read", "write"][: number % 3]}
    return {"id": number, "status": random.choice([200, 200, 404, 503]), "user": user, "path": f"/api/items/{number}"}


def documents(folder: Path) -> None:
    records = [record(number) for number in range(500_000)]
    (folder / "a.jsonl").write_text("".join(json.dumps(it) + "\n" for it in records))
    lines = ("---\n" + "".join(f"{key}: {json.dumps(value)}\n" for key, value in it.items()) for it in records[:100_000])
    (folder / "a.yaml").write_text("".join(lines))
    items = (f"<li class=item><a href='{it['path']}'>item {it['id']}</a> &amp; more\n" for it in records[:100_000])
    (folder / "a.html").write_text("<!doctype html><ul>" + "".join(items))
    (folder / "old.json").write_text(json.dumps(records))
    for index in random.sample(range(len(records) - 100), 100):
        records[index]["status"] = 0
        del records[index + 1]
    (folder / "new.json").write_text(json.dumps(records))
    heading("command", "MB", "one thread, ms", "all threads, ms")
    for command, names in [
        ("find -c {}(status(/^5/))", ["a.jsonl"]),
        ("find -c --root --direct {}(status(/^5/))", ["a.jsonl"]),
        ("find -c --direct status(/^5/)", ["a.yaml"]),
        ("find -c li(a(@href))", ["a.html"]),
        ("diff --changes", ["old.json", "new.json"]),
    ]:
        files = [folder / name for name in names]
        runs = [best_time([PMGREP, "tree", *command.split(), threads, *map(str, files)]) for threads in ("-j1", "-j0")]
        check_agreement(command, runs)
        size = sum(file.stat().st_size for file in files) / 1e6
        shown = shlex.join(["tree", *command.split(), *names])
        row(f"`{shown}`", f"{size:.0f}", *(milliseconds(seconds) for seconds, _ in runs))


if __name__ == "__main__":
    print_table({"documents": documents})
