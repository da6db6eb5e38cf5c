#!/usr/bin/env python3
"""Runs the blocks of docs/recipes.md with the real Vim, xargs, jq, bedtools and logrotate.

Usage: recipes.py PMGREP
"""
import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

PAGE: Path = Path(__file__).resolve().parents[2] / "docs/recipes.md"
FILES: dict[str, str] = {
    "src/a b.txt": "a necesary step, neccesary too\nnone\ncafé necesary TODO\n",
    "src/c.txt": "TODO: necessary, TODO\n",
    "src/it's\nodd.md": "colour, colours\n",
    "genome.fa": ">chr1 two sites\nAAAAGTGCCAGCAGCCGCGGTAATTTTTTT\nTACCGCGGCTGCTGGCTCAAAAAAAAAAAA\n",
    "genes.bed": "chr1\t0\t4\tbefore\nchr1\t22\t25\tfirst\nchr1\t23\t29\tbetween\nchr1\t47\t50\tsecond\n",
}
# For each heading and each of its blocks: what to run after the block, and what both print.
EXPECTED: dict[str, list[tuple[str, str]]] = {
    "xargs": [("cat src/*.md", "color, colours\n"), ("", "src/a b.txt:2\nsrc/c.txt:1\n")],
    "jq": [("", "      2 necesary\n      1 neccesary\n"), ("", "src/a b.txt\t1\t1\nsrc/a b.txt\t3\t1\nsrc/c.txt\t1\t0\n")],
    "bedtools": [("", "chr1\t22\t25\tfirst\nchr1\t47\t50\tsecond\n"),
                 ("", "chr1:4-23(+)\tGTGCCAGCAGCCGCGGTAA\nchr1:29-48(-)\tGAGCCAGCAGCCGCGGTAA\n")],
}
QUICKFIX: dict[str, str] = {
    "grep TODO": "src/a b.txt 3 16\nsrc/c.txt 1 1\nsrc/c.txt 1 18\n",
    "grep -w none src": "src/a b.txt 2 1\n",
    "Typos necessary": "src/a b.txt 1 3\nsrc/a b.txt 1 18\nsrc/a b.txt 3 7\nsrc/c.txt 1 7\n",
}


def blocks(heading: str) -> list[str]:
    section = PAGE.read_text(encoding="utf-8").split(f"\n## {heading}\n")[1].split("\n## ")[0]
    return re.findall(r"(?s)```\w+\n(.*?)```", section)


def run(*command: str) -> str:
    return subprocess.run(command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, text=True, check=True, timeout=60).stdout


def quickfix(command: str) -> str:
    """The places in Vim's list after a command. The two files are hidden, so no search finds them."""
    Path(".vimrc").write_text(blocks("Vim")[0])
    places = "map(getqflist(), {_, item -> join([bufname(item.bufnr), item.lnum, item.col])})"
    run("vim", "-Nes", "-u", ".vimrc", "-i", "NONE", "-c", f"silent {command}", "-c", f"call writefile({places}, '.places')", "-c", "qa!")
    return Path(".places").read_text()


def same(what: str, got: str, expected: str) -> bool:
    if got != expected:
        print(f"{what}\n  expected {expected!r}\n  got      {got!r}")
    return got == expected


def rotation(keeps_gzip: bool, additions: tuple[str, ...] = ()) -> list[bool]:
    """Rotates a log twice by the recipe and its `additions`, in a folder that takes the place of /var/log/app."""
    logs = Path(tempfile.mkdtemp(dir=".")).absolute()
    config, search = (block.replace("/var/log/app", str(logs)).replace("/usr/bin/pmgrep", str(shutil.which("pmgrep")))
                      for block in blocks("logrotate"))
    if keeps_gzip:
        config = re.sub(r"(?m)^ *compress\w+ .*\n", "", config)
    config = config.replace("    create\n", "".join(f"    {line}\n" for line in ("create", *additions)))
    logrotate = shutil.which("logrotate") or "/usr/sbin/logrotate"
    days = [f"req=7f3a02 day {day}\n" if day != 1 else "a quiet day\n" for day in range(3)]
    for day, text in enumerate(days[:2]):
        (logs / "app.log").write_text(text)
        # The test cannot wait for tomorrow, so each rotation is given its own date.
        Path(".logrotate").write_text(f"dateformat -2025030{day + 1}\n{config}")
        Path(".logrotate").chmod(0o644)
        run(logrotate, "--force", "--state", f"{logs}.state", ".logrotate")
    (logs / "app.log").write_text(days[2])
    suffix, decoder = (".gz", "gzip") if keeps_gzip else (".zst", "zstd")
    older, newer = ("app.log-20250301", "app.log-20250302") if "dateext" in additions else ("app.log.2", "app.log.1")
    rotated = [older + suffix, newer + ("" if "delaycompress" in additions else suffix)]
    stats = run("bash", "-c", f"{search.strip()} --stats 2>&1")
    return [
        same("the rotated files", " ".join(sorted(os.listdir(logs))), " ".join([".pmgrep-index", "app.log", *sorted(rotated)])),
        same(decoder, run(decoder, "-dcf", *(str(logs / name) for name in rotated)), days[0] + days[1]),
        same(search, run("bash", "-c", search), days[2] + days[0]),
        same("what the index spares", "".join(re.findall(r"bytes skipped: (\d+)", stats)), str(len(days[1]))),
    ]


def main() -> int:
    os.environ.update(PATH=f"{Path(sys.argv[1]).absolute().parent}:{os.environ['PATH']}", LC_ALL="C.UTF-8", SHELL="/bin/sh")
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        os.mkdir("src")
        for name, text in FILES.items():
            Path(name).write_text(text, encoding="utf-8")
        passed = [same(command, quickfix(command), places) for command, places in QUICKFIX.items()]
        for heading, checks in EXPECTED.items():
            for block, (after, expected) in zip(blocks(heading), checks, strict=True):
                got = run("bash", "-e", "-o", "pipefail", "-c", block + after)
                if "find " in block:  # Its order is the file system's.
                    got = "".join(sorted(got.splitlines(keepends=True)))
                passed.append(same(block, got, expected))
        for additions in [(), ("dateext",), ("copytruncate",), ("delaycompress",), ("copytruncate", "delaycompress")]:
            passed += rotation(False, additions) + rotation(True, additions)
    print(f"{passed.count(True)} passed, {passed.count(False)} failed")
    return 0 if all(passed) else 1


if __name__ == "__main__":
    sys.exit(main())
