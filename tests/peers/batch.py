#!/usr/bin/env python3
"""Checks that the scripts in examples/ give the output and exit status of one process.

Usage: batch.py PMGREP
"""
import gzip
import os
import random
import re
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path

EXAMPLES: Path = Path(__file__).resolve().parents[2] / "examples"
PAGE: Path = EXAMPLES.parent / "docs/batch.md"
PARALLEL: list[str] = [str(EXAMPLES / "parallel.sh")]
WORDS: list[bytes] = [b"error", b"eror", b"it's", b"$HOME", b"caf\xe9", b"ok\r", *[b"fine"] * 20]

# The input, the search, and the exit status of one process.
Case = tuple[str, list[str], int]
LISTS: list[Case] = [
    ("sound.list", ["zgrep", "-n", r"er{2}or|it's \$HOME"], 0),
    ("sound.list", ["zgrep", "absent"], 1),
    ("damaged.list", ["zgrep", "-k1", "error"], 2),
]
MORE_LISTS: list[Case] = [
    ("sound.list", ["zgrep", "-c", "error"], 0),
    ("missing.list", ["regex", "-l0", "error"], 2),
    ("empty", ["regex", "error"], 1),
]
HUGE: list[Case] = [
    ("huge.log", ["regex", r"er{2}or|it's \$HOME"], 0),
    ("huge.log", ["approx", "-k1", "neadle"], 0),
    ("huge.log", ["regex", "absent"], 1),
    ("huge.log", ["regex", "("], 2),
    ("empty", ["regex", "error"], 1),
]


def write_inputs() -> None:
    rng = random.Random(0)

    def log(lines: int) -> bytes:
        return b"".join(b" ".join(rng.choices(WORDS, k=6)) + b"\n" for _ in range(lines))

    files = {f"day {day}.gz": gzip.compress(log(200)) for day in range(4)}
    files |= {f"quiet {day}.gz": gzip.compress(b"fine\n") for day in range(3)}
    others = {"cut.gz": gzip.compress(log(5000))[:-2000], "huge.log": log(4000) + b"needle", "empty": b""}
    for name, data in (files | others).items():
        Path(name).write_bytes(data)
    with tarfile.open("week.tar.gz", "w:gz") as archive:
        archive.add("day 0.gz")
        archive.add("huge.log")
    sound = [*files, "week.tar.gz"]
    for name, paths in dict(sound=sound, damaged=["cut.gz", *sound], missing=[*sound, "gone"]).items():
        Path(f"{name}.list").write_text("".join(f"{Path(path).absolute()}\n" for path in paths))


def agrees(script: list[str], flags: list[str], case: Case) -> bool:
    source, search, status = case
    one, many = (subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, timeout=300)
                 for command in (["pmgrep", *search, *flags, source], [*script, source, *search]))
    if one.returncode == many.returncode == status and one.stdout == many.stdout:
        return True
    print(f"{script[-1]} {case}\n  one process: exit {one.returncode}, {len(one.stdout)} bytes"
          f"\n  the script:  exit {many.returncode}, {len(many.stdout)} bytes, {many.stderr[-500:]!r}")
    return False


def indexed_archive() -> list[bool]:
    """Runs the page's blocks for an indexed archive: as it grows, and once a file in it is cut off."""
    section = PAGE.read_text(encoding="utf-8").split("\n## Many questions for one archive\n")[1].split("\n## ")[0]
    job, tally = re.findall(r"(?s)```sh\n(.*?)```", section)
    ids = ["req=0-000017", "req=2-001999", "req=absent"]
    Path("ids.txt").write_text("".join(f"{wanted}\n" for wanted in ids))
    os.mkdir("archive")

    def shell(script: str) -> subprocess.CompletedProcess[str]:
        return subprocess.run(["sh", "-c", script], stdin=subprocess.DEVNULL, capture_output=True, text=True, timeout=300)

    checks: dict[str, bool] = {}
    for day in range(3):
        packed = gzip.compress("".join(f"req={day}-{line:06} ok\n" for line in range(2000)).encode())
        Path(f"archive/{day}.log.gz").write_bytes(packed)
        checks[f"the job on day {day}"] = shell(job).returncode == 0 and all(
            Path(f"reports/{wanted}.txt").read_text() == shell(f"pmgrep zgrep --no-index -nwF {wanted} archive").stdout
            for wanted in ids)
    checks["the counts"] = shell(tally).stdout == f"1\t{ids[0]}\n1\t{ids[1]}\n0\t{ids[2]}\n"
    spread = shell(f"ls archive/* >archive.list; '{PARALLEL[0]}' files archive.list zgrep --stats {ids[0]}")
    checks["the index under parallel"] = (spread.stdout == f"archive/0.log.gz:{ids[0]} ok\n"
                                          and re.search(r"bytes skipped: [1-9]", spread.stderr) is not None)
    Path("archive/cut.log.gz").write_bytes(packed[:-100])
    checks["the job on a cut-off file"] = shell(job).returncode == 2
    for what, holds in checks.items():
        if not holds:
            print(f"an indexed archive: {what} failed")
    return list(checks.values())


def main() -> int:
    os.environ.update(PATH=f"{Path(sys.argv[1]).absolute().parent}:{os.environ['PATH']}",
                      FILES_PER_JOB="2", BLOCK="30k", PARALLEL="--jobs 2")
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        write_inputs()
        passed = [agrees([*PARALLEL, "files"], ["--files-from"], case) for case in LISTS + MORE_LISTS]
        passed += [agrees([*PARALLEL, "huge"], [], case) for case in HUGE]
        passed += indexed_archive()
    print(f"{passed.count(True)} passed, {passed.count(False)} failed")
    return 0 if all(passed) else 1


if __name__ == "__main__":
    sys.exit(main())
