#!/usr/bin/env python3
"""Times each command at a usual size and at ten times that, with its peak heap, and checks offsets past 4 GiB.

Usage: scale.py growth      the table of docs/internals/scale.md
       scale.py offsets     the check past 4 GiB, which writes a file of 5 GB
       scale.py [WORD...]   only the rows whose name or command has one of the words
"""
import os
import random
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from measure import PMGREP, enter_corpus

Maker = Callable[[int], bytes]


def prose(megabytes: int) -> bytes:
    with open("english.txt", "rb") as text:
        return text.read(megabytes * 10**6)


def one_line(megabytes: int) -> bytes:
    return prose(megabytes).replace(b"\n", b" ")


def words(count: int) -> bytes:
    long = [word for word in Path("words.txt").read_bytes().split() if len(word) > 8 and word.isalpha()]
    return b"\n".join(random.Random(1).sample(long, count))


def rules(count: int) -> bytes:
    return b"\n".join(Path("rules-1000.txt").read_bytes().splitlines()[:count])


def phrase(length: int) -> bytes:
    return re.sub(rb"[^a-z]+", b" ", prose(1))[5000:5000 + length]


def deep(depth: int) -> bytes:
    return b"<a>" * depth + b"<b/>" + b"</a>" * depth


def wide(width: int) -> bytes:
    return b"<r>" + b"".join(b"<a><b>%d</b></a>\n" % number for number in range(width)) + b"</r>"


def pairs(count: int) -> bytes:
    return b"".join(b"kitten %d\tsitting %d\n" % (number, number * 7) for number in range(count))


def records(count: int) -> bytes:
    line = b'{"id":%d,"user":{"name":"user %d","plan":"free"},"status":%d}\n'
    return b"".join(line % (number, number % 1000, 200 + number % 400) for number in range(count))


# The name of what grows, its usual size, what makes the file F (or a folder of that many), and the command.
ROWS: list[tuple[str, int, Maker | None, str]] = [
    ("file size, MB", 16, prose, "regex -c '[a-q][^u-z]{13}x' F"),
    ("file size, MB", 16, prose, "approx -c -k2 necessary F"),
    ("file size, MB", 16, prose, "subseq --top 10 necessary F"),
    ("file size, MB", 16, prose, "subseq --rank necessary F"),
    ("file size, MB", 16, prose, "index F -o F.idx"),
    ("file size, MB", 4, prose, "compress F -o F.lz78"),
    ("file size, MB", 16, lambda size: subprocess.check_output(["zstd", "-1c"], input=prose(size)), "zgrep -c necessary F"),
    ("file size, MB", 1, prose, "dist F <(sed s/necessary/needed/ F)"),
    ("line length, MB", 10, one_line, "regex -o 'a.*?z' F"),
    ("line length, MB", 10, one_line, "approx -o -k2 necessary F"),
    ("line length, MB", 10, one_line, "subseq -o necessaryx F"),
    ("files", 5000, None, "regex -c needle F"),
    ("files", 5000, None, "index F && rm F/.pmgrep-index"),
    ("files", 5000, None, "tree find -c 'a(needle)' F"),
    ("patterns", 10_000, words, "regex -c -F -f F english.txt"),
    ("patterns", 100, words, "approx -c -k1 -F -f F english.txt"),
    ("patterns", 10, words, "subseq -c -f F paths.txt"),
    ("patterns", 10_000, words, "subseq --whole -c -f F english.txt"),
    ("regexes", 100, rules, "regex -c -f F english.txt"),
    ("pattern length", 100, phrase, "regex -ci -f F english.txt"),
    ("pattern length", 100, phrase, "approx -c -k5 -f F english.txt"),
    ("pattern length", 100, phrase, "subseq -c -f F english.txt"),
    ("matches", 2_000_000, lambda count: b"a b\n" * count, "regex -nob a F"),
    ("matches, slow reader", 2_000_000, lambda count: b"a b\n" * count, "regex -nob a F | (sleep 1; cat)"),
    ("matches", 200_000, lambda count: b"abc d\n" * count, "approx --json -k1 abd F"),
    ("records", 200_000, records, "filter --where 'status>=500' --count-by .user.name F"),
    ("records", 200_000, records, "tree diff --changes --key id F <(sed 5d F | tac)"),
    ("pairs", 200_000, pairs, "dist --pairs F"),
    ("tree depth", 90_000, deep, "tree find -c 'a(a(b))' F"),
    ("tree depth", 90_000, deep, "tree paths -c a/b F"),
    ("tree depth", 90_000, deep, "tree show --bracket F"),
    ("tree depth", 90_000, deep, "tree diff F <(sed s/b/c/ F)"),
    ("tree width", 200_000, wide, "tree find 'a(b(/7$/))' F"),
    ("tree width", 200_000, wide, "tree paths r/b F"),
    ("tree width", 20_000, wide, "tree diff F <(sed 5d F)"),
]


def run(command: str) -> tuple[float, float]:
    """The seconds, and the most anonymous memory that pmgrep was seen to hold, in MiB."""
    start, peak = time.perf_counter(), 0
    child = subprocess.Popen(["bash", "-o", "pipefail", "-c", f"{PMGREP} {command}"], stdout=subprocess.DEVNULL)
    while child.poll() is None:
        try:
            for pid in [child.pid, *Path(f"/proc/{child.pid}/task/{child.pid}/children").read_text().split()]:
                status = Path(f"/proc/{pid}/status").read_text()
                if status.startswith("Name:\tpmgrep") and (held := re.search(r"RssAnon:\s+(\d+)", status)):
                    peak = max(peak, int(held[1]))
        except OSError:
            pass  # It ended between two reads.
        time.sleep(0.001)
    if child.returncode not in (0, 1):
        raise RuntimeError(f"{command} failed")
    return time.perf_counter() - start, peak / 1024


def measure(size: int, make: Maker | None, command: str) -> str:
    with tempfile.TemporaryDirectory(dir="/dev/shm") as folder:
        path = Path(folder, "input")
        if make:
            path.write_bytes(make(size))
        for number in range(0 if make else size):
            os.makedirs(path / str(number // 100), exist_ok=True)
            (path / str(number // 100) / f"{number}.xml").write_text("<a>needle</a>\n")
        command = re.sub(r"(?<![\w-])F\b", str(path), command)
        runs = [run(command)]
        runs += [run(command) for _ in range(2 if runs[0][0] < 1 else 0)]
        return f"{min(runs)[0] * 1e3:.0f} | {max(heap for _, heap in runs):.0f}"


def check_past_4_gib() -> None:
    """More lines and more bytes than 32 bits count, from a file and from a pipe."""
    size, tail = 5 * 10**9, b'{"key": "needle"}\n'
    with tempfile.NamedTemporaryFile(dir=".") as file:
        for _ in range(size // 10**8):
            file.write(b"\n" * 10**8)
        file.write(tail)
        file.flush()
        found = f"{size + 1}:{size + 9}:needle"
        for search, expected in [
            ("regex -nbo needle", found),
            ("approx -nbo -k1 neetle", found),
            ("subseq -nbo ndle", found),
            ("subseq --whole ndle", f"ndle\t{size + 15}"),
            ("tree find --format json needle", f"{size + 1}:9:/key"),
        ]:
            for command in f"{PMGREP} {search} {file.name}", f"cat {file.name} | {PMGREP} {search}":
                printed = subprocess.run(command, shell=True, capture_output=True, text=True).stdout.strip()
                if printed != expected:
                    raise RuntimeError(f"{command} printed {printed!r}, not {expected!r}")
    print("Offsets and line numbers are right at 5 GB.")


def main() -> None:
    enter_corpus()

    def is_wanted(name: str) -> bool:
        return not sys.argv[1:] or any(word in name for word in sys.argv[1:])

    rows = [row for row in ROWS if sys.argv[1:] == ["growth"] or is_wanted(f"{row[0]} {row[3]}")]
    if rows:
        print("| what grows | usual | command | ms | MiB | ms at ten times | MiB at ten times |\n|---|--:|---|--:|--:|--:|--:|")
    for name, size, make, command in rows:
        print(f"{name}: {command}", file=sys.stderr)
        shown = command.replace("|", r"\|")
        print(f"| {name} | {size:,} | `{shown}` | {measure(size, make, command)} | {measure(10 * size, make, command)} |", flush=True)
    if is_wanted("offsets"):
        check_past_4_gib()


if __name__ == "__main__":
    main()
