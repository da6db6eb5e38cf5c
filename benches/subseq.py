#!/usr/bin/env python3
"""Prints a table of docs/internals/subseq.md: the index's `build`, its `queries` and `letters`, or `levels`."""
import collections
import random
import subprocess
from pathlib import Path

import tables
from measure import PMGREP, best_time
from tables import check_agreement, heading, peak_mib, print_table, rounded, row

LINE_QUERIES: list[str] = ["QZ", "Q,", "+", "Z", "JQ", "zqj", "xq", "drvnetintel", "Kconfig", "e"]


def milliseconds(*arguments: str) -> tuple[float, str]:
    runs = [best_time([PMGREP, *arguments]) for _ in range(3)]
    return min(runs)[0] * 1e3, runs[0][1]


def index_of(text: Path, folder: Path) -> str:
    index = str(folder / f"{text.name}.idx")
    subprocess.run([PMGREP, "index", str(text), "-o", index], check=True)
    return index


def english_tenth(folder: Path) -> Path:
    english, tenth = Path("english.txt"), folder / "english-tenth.txt"
    tenth.write_bytes(english.read_bytes()[:english.stat().st_size // 10])
    return tenth


def build(folder: Path) -> None:
    heading("text", "MB", "build, MB/s", "index over text")
    index = folder / "index"
    for label, text in {"English, the first tenth": english_tenth(folder), "English": Path("english.txt"),
                        "Russian": Path("russian.txt"), "paths": Path("paths.txt")}.items():
        seconds, size = best_time([PMGREP, "index", str(text), "-o", str(index)])[0], text.stat().st_size
        row(label, f"{size / 1e6:.0f}", rounded(size / seconds / 1e6), f"{index.stat().st_size / size:.2f}")


def compare(label: str, query: list[str], text: Path, index: str) -> None:
    (scan, expected), (indexed, found) = milliseconds("subseq", *query, str(text)), milliseconds("subseq", *query, "--index", index)
    if found != expected:
        raise RuntimeError(f"the index gives another answer to {query}")
    alone = milliseconds("subseq", "-j1", *query, str(text))[0] / milliseconds("subseq", "-j1", *query, "--index", index)[0]
    row(label, *map(rounded, (scan, indexed, scan / indexed, alone)))


def compare_queries(folder: Path) -> None:
    heading("query", "scan, ms", "index, ms", "ratio", "ratio at `-j1`")
    for text in english_tenth(folder), Path("english.txt"):
        index = index_of(text, folder)
        for label, query in ("`--whole the€`", "the€"), ("`--whole` with 400 times `@`", "@" * 400):
            compare(f"{label}, {text.stat().st_size / 1e6:.0f} MB of English", ["--whole", query], text, index)
    index = index_of(Path("paths.txt"), folder)
    for query in LINE_QUERIES:
        compare(f"`-c {query}`, paths", ["-c", query], Path("paths.txt"), index)


def per_character(folder: Path) -> None:
    """Each query is one character over and over, as often as the rarest of them allows."""
    text = Path("russian.txt")
    index = index_of(text, folder)
    heading("character", "times in the Russian text", "ns for each in a `--whole` query")
    counts = collections.Counter(text.read_text())
    length, copies = 500, 400
    ranked = [character for character, count in counts.most_common() if count >= length and not character.isspace()]
    queries = folder / "queries"
    for character in ranked[0], ranked[len(ranked) // 3], ranked[2 * len(ranked) // 3], ranked[-1]:
        times: list[float] = []
        for letters in 1, length:
            queries.write_text(f"{character * letters}\n" * copies)
            times.append(milliseconds("subseq", "--whole", "-c", "-f", str(queries), "--index", index)[0])
        row(f"`{character}`", f"{counts[character]:,}", rounded((times[1] - times[0]) * 1e6 / (copies * (length - 1))))


def levels(folder: Path) -> None:
    text = Path("english.txt").read_bytes()[:1_000_000].decode(errors="ignore")
    (folder / "text").write_text(text)
    letters = sorted(it for it in set(text) if it.isalnum())
    (folder / "one").write_text("the\n")
    (folder / "many").write_text("".join("".join(random.choices(letters, k=20)) + "\n" for _ in range(50_000)))
    heading("way", "one query, ms", "50,000 queries, ms", "MiB for one query")
    runs = []
    for way in ([], *(["--levels", str(level)] for level in range(3))):
        one, many = (["subseq", "--whole", *way, "-f", str(folder / it), str(folder / "text")] for it in ("one", "many"))
        runs.append(best_time([PMGREP, *many]))
        check_agreement(" ".join(way), runs)
        times = [tables.milliseconds(seconds) for seconds, _ in (best_time([PMGREP, *one]), runs[-1])]
        row(f"`{' '.join(way)}`" if way else "the scan", *times, peak_mib(one))


if __name__ == "__main__":
    print_table({"build": build, "queries": compare_queries, "letters": per_character, "levels": levels})
