#!/usr/bin/env python3
"""Prints a table of docs/internals/index.md: `growth` for the index's size and costs, or `searches` for what it saves."""
import gzip
import os
import re
import shutil
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path

from measure import PMGREP, best_time
from tables import (
    check_agreement,
    heading,
    milliseconds,
    peak_mib,
    print_table,
    reported,
    rounded,
    row,
)

INDEX = ".pmgrep-index"

# The id of one request on the fifth day of the logs.
REQUEST = "1b3900812a7e4bf10250e474"


def link(source: Path, target: Path) -> None:
    """The index must not be written into the corpus, so it gets a folder of links or copies."""
    target.parent.mkdir(parents=True, exist_ok=True)
    try:
        os.link(source, target)
    except OSError:
        shutil.copyfile(source, target)


def logs(folder: Path, tenths: int) -> None:
    """The fifth day comes first, so that every size has the request."""
    for day in [5, 1, 2, 3, 4, 6, 7, 8, 9, 10][:tenths]:
        link(Path(f"logs/day-{day:02}.log.gz"), folder / f"day-{day:02}.log.gz")


def prose(folder: Path, tenths: int) -> None:
    text = Path("english.txt").read_bytes()
    size = len(text) // 100
    folder.mkdir()
    for part in range(10 * tenths):
        (folder / f"{part:02}.txt").write_bytes(text[part * size:(part + 1) * size])


def source(folder: Path, tenths: int) -> None:
    """Takes so many of every ten files, counted from one that has the name that is sought."""
    files = sorted(os.path.join(parent, name) for parent, _, names in os.walk("linux") for name in names)
    for number, file in enumerate(files, -files.index("linux/kernel/sched/core.c")):
        if number % 10 < tenths and not os.path.islink(file):
            link(Path(file), folder / file)


def index_seconds(folder: Path, prepare: Callable[[], None]) -> float:
    """The fastest of up to three runs of `pmgrep index`, each after `prepare`."""
    times: list[float] = []
    while len(times) < 3 and sum(times) < 3:
        prepare()
        # The index waits for a file that has only just changed, and that wait is not its work.
        time.sleep(0.1)
        start = time.perf_counter()
        subprocess.run([PMGREP, "index", folder], check=True)
        times.append(time.perf_counter() - start)
    return min(times)


def replace_by_copy(file: Path) -> None:
    """Gives the file a new identity, without writing to the corpus through a link."""
    copy = file.with_name("copy.tmp")
    shutil.copyfile(file, copy)
    copy.replace(file)


def with_and_without(search: list[str]) -> list[str]:
    runs = [best_time([PMGREP, *search, *option]) for option in ([], ["--no-index"])]
    check_agreement(" ".join(search), runs)
    return [milliseconds(seconds) for seconds, _ in runs]


def text_size(folder: Path) -> int:
    return int(reported("bytes decoded", ["zgrep", "-c", "--no-index", "--stats", REQUEST, str(folder)]))


def growth_row(label: str, folder: Path, pattern: str) -> None:
    files = sorted(Path(parent, name) for parent, _, names in os.walk(folder) for name in names)
    median = sorted(files, key=lambda file: file.stat().st_size)[len(files) // 2]
    # The index is synced to disk, which must not wait for the inputs to be written too.
    os.sync()
    text = text_size(folder)
    memory = peak_mib(["index", str(folder)])
    build = index_seconds(folder, (folder / INDEX).unlink)
    size = (folder / INDEX).stat().st_size
    unchanged = index_seconds(folder, lambda: None)
    changed = index_seconds(folder, lambda: replace_by_copy(median))
    search = ["zgrep", "-n", pattern, str(folder)]
    if reported("lines selected", [*search, "--stats"]) == "0":
        sys.exit(f"{pattern} was not found in the {label}")
    row(label, f"{len(files):,}", f"{text / 1e6:,.0f}", rounded(size / 1e6), f"{size / text:.1%}", milliseconds(build),
        memory, milliseconds(unchanged), milliseconds(changed), *with_and_without(search))


def growth(folder: Path) -> None:
    heading("text", "files", "text, MB", "index, MB", "index over text", "build, ms", "build, MiB",
            "update of no file, ms", "update of one file, ms", "search, ms", "without the index, ms")
    for fill, pattern in (logs, REQUEST), (prose, "renunciation of sovereign"), (source, "sched_setscheduler_nocheck"):
        for tenths, suffix in (1, ""), (10, ", ten times"):
            fill(folder / "files", tenths)
            growth_row(fill.__name__ + suffix, folder / "files", pattern)
            shutil.rmtree(folder / "files")


def searches(folder: Path) -> None:
    days, ids = folder / "logs", folder / "ids"
    logs(days, 5)
    subprocess.run([PMGREP, "index", days], check=True)
    with gzip.open(days / "day-03.log.gz", "rt") as log:
        ids.write_text("\n".join(re.findall("[0-9a-f]{24}", log.read(8_000_000))[::400][:100]) + "\n")
    text = text_size(days)
    heading("search", "text decoded", "ms", "without the index, ms")
    for label, arguments in {
        "an id of 24 digits": [REQUEST],
        "the id in capitals, with `-i`": ["-i", REQUEST.upper()],
        "the id with `-k1`": ["-k1", REQUEST],
        "the id with `-k3`": ["-k3", REQUEST],
        "the first 8 digits of the id": [REQUEST[:8]],
        "a list of 100 ids from the start of one day": ["-F", "-f", str(ids)],
        "`mismatch in shard [0-9]+`": ["mismatch in shard [0-9]+"],
        "`timed out`, which every block has": ["timed out"],
        "`[0-9]{9}a`, which has no five known characters": ["[0-9]{9}a"],
    }.items():
        search = ["zgrep", "-c", *arguments, str(days)]
        decoded = int(reported("bytes decoded", [*search, "--stats"]))
        row(label, f"{decoded / text:.1%}", *with_and_without(search))


if __name__ == "__main__":
    print_table({"growth": growth, "searches": searches})
