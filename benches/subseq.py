#!/usr/bin/env python3
"""Times the subsequence index: its build and size, and queries through it beside the scan."""
import collections
import tempfile
from pathlib import Path

from measure import PMGREP, best_time, enter_corpus

LINE_QUERIES: list[str] = ["QZ", "Q,", "+", "Z", "JQ", "zqj", "xq", "drvnetintel", "Kconfig", "e"]


def milliseconds(*arguments: str) -> tuple[float, str]:
    runs = [best_time([PMGREP, *arguments]) for _ in range(5)]
    return min(runs)[0] * 1e3, runs[0][1]


def build(text: Path, folder: Path) -> str:
    index = folder / f"{text.name}.idx"
    seconds, size = best_time([PMGREP, "index", str(text), "-o", str(index)])[0], text.stat().st_size
    print(f"| {text.name} | {size / 1e6:.0f} | {size / seconds / 1e6:.0f} | {index.stat().st_size / size:.2f} |")
    return str(index)


def compare(label: str, query: list[str], text: Path, index: str) -> None:
    (scan, expected), (indexed, found) = milliseconds("subseq", *query, str(text)), milliseconds("subseq", *query, "--index", index)
    if found != expected:
        raise RuntimeError(f"the index gives another answer to {query}")
    alone = milliseconds("subseq", "-j1", *query, str(text))[0] / milliseconds("subseq", "-j1", *query, "--index", index)[0]
    print(f"| {label} | {scan:.1f} | {indexed:.1f} | {scan / indexed:.1f} | {alone:.1f} |")


def per_character(text: Path, index: str, folder: Path) -> None:
    """Each query is one character over and over, as often as the rarest of them allows."""
    counts = collections.Counter(text.read_text())
    length, copies = 500, 400
    ranked = [character for character, count in counts.most_common() if count >= length and not character.isspace()]
    queries = folder / "queries"
    for character in ranked[0], ranked[len(ranked) // 3], ranked[2 * len(ranked) // 3], ranked[-1]:
        times: list[float] = []
        for letters in 1, length:
            queries.write_text(f"{character * letters}\n" * copies)
            times.append(milliseconds("subseq", "--whole", "-c", "-f", str(queries), "--index", index)[0])
        print(f"| {character} | {counts[character]:,} | {(times[1] - times[0]) * 1e6 / (copies * (length - 1)):.0f} |")


def main() -> None:
    enter_corpus()
    with tempfile.TemporaryDirectory(dir=".") as name:
        folder, english, russian, paths = Path(name), Path("english.txt"), Path("russian.txt"), Path("paths.txt")
        tenth = folder / "english-tenth.txt"
        tenth.write_bytes(english.read_bytes()[:english.stat().st_size // 10])
        print("| text | MB | build, MB/s | index over text |")
        indexes = {text: build(text, folder) for text in (tenth, english, russian, paths)}
        print("| query | scan, ms | index, ms | ratio | ratio at -j1 |")
        for query in "the€", "@" * 400:
            for text in tenth, english:
                compare(f"--whole {query[:4]} ({len(query)} letters), {text.name}", ["--whole", query], text, indexes[text])
        for query in LINE_QUERIES:
            compare(f"-c {query}", ["-c", query], paths, indexes[paths])
        print("| character | count | ns for each letter |")
        per_character(russian, indexes[russian], folder)


if __name__ == "__main__":
    main()
