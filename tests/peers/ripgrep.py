#!/usr/bin/env python3
"""Compares with ripgrep what pmgrep takes from it: JSON Lines, columns, headings and ignore rules.

Usage: ripgrep.py PMGREP [ROUNDS]
"""
import json
import os
import random
import subprocess
import sys
import tempfile
from pathlib import Path

NAMES: list[str] = ["a", "b", "a.c", "b.py", "c.rs", ".h", "a b", "é"]
RULES: list[str] = ["a", "/a", "b/", "*.c", "!*.c", "!a", "a/b", "**/b.py", "a/**", "!.h", "*", "!*/", "# a", "é"]
PATTERNS: list[str] = ["a", "a+b?", r"\bb\w*", "a|ab", "é.", "^b", "c$", "(?i)A.*?c"]
FLAGS: list[list[str]] = [["-n"], ["-v"], ["-i"], ["-C1"], ["-b"], ["--hidden"], ["--no-ignore"], ["-g", "*.c"],
                          ["-g", "!b"], ["-t", "py"], ["--type-not", "rust"]]
FORMATS: list[list[str]] = [["--json"], ["--heading"], ["--column"], ["-l"], ["-c"]]


def fill(rng: random.Random, folder: Path, depth: int) -> None:
    for name in rng.sample(NAMES, 4):
        if depth < 2 and "." not in name[1:] and rng.random() < 0.6:
            (folder / name).mkdir()
            fill(rng, folder / name, depth + 1)
        else:
            (folder / name).write_text("".join(rng.choices('aabbc é"\t\n\n', k=40)), encoding="utf-8")
    for name in (".gitignore", ".ignore"):
        if rng.random() < 0.3:
            (folder / name).write_text("\n".join(rng.sample(RULES, 2)), encoding="utf-8")
    if rng.random() < (0.8 if depth == 0 else 0.1):
        (folder / ".git").mkdir()


def comparable(line: str) -> object:
    """A JSON message without its timings, its sizes and what pmgrep adds."""
    message = json.loads(line)
    data = message["data"]
    for submatch in data.get("submatches", []):
        submatch.pop("pattern", None)
    if "stats" in data:
        data["stats"] = data["stats"]["matched_lines"]
    data.pop("elapsed_total", None)
    return message


def outcome(command: list[str], folder: str) -> list[object]:
    environment = {"PATH": os.environ["PATH"], "HOME": folder}
    ran = subprocess.run(command, cwd=folder, stdin=subprocess.DEVNULL, capture_output=True, env=environment, timeout=60)
    return [comparable(line) if "--json" in command else line for line in ran.stdout.decode().split("\n")[:-1]]


def main() -> int:
    pmgrep, rounds = Path(sys.argv[1]).resolve(), int(sys.argv[2]) if len(sys.argv) > 2 else 600
    failed = 0
    for seed in range(rounds):
        rng = random.Random(seed)
        with tempfile.TemporaryDirectory() as folder:
            fill(rng, Path(folder), 0)
            flags = [word for flag in [*rng.sample(FLAGS, rng.randint(0, 2)), rng.choice(FORMATS)] for word in flag]
            arguments = [*flags, rng.choice(PATTERNS), "."]
            ours = outcome([str(pmgrep), "regex", *arguments], folder)
            theirs = outcome(["rg", "--sort", "path", *arguments], folder)
        if ours != theirs:
            failed += 1
            print(f"seed {seed}: {arguments}\n  pmgrep {ours}\n  rg     {theirs}")
    print(f"{rounds - failed} passed, {failed} failed")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
