#!/usr/bin/env python3
"""Compares `pmgrep rg` with ripgrep 15, for standard output and exit status.

Usage: rg_drop_in.py PMGREP RG [ROUNDS [FIRST_SEED]]

The command lines are those of rg_drop_in.txt, and ROUNDS random ones. What docs/internals/rg.md lists as
different is left out.
"""

import bz2
import gzip
import lzma
import os
import pty
import random
import re
import shlex
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

Outcome = tuple[int, bytes]

PROSE: bytes = (
    "The cat sat on the mat.\n  A dog, a Cat and a catalogue\n\nfoo=1 bar=22\n\tcafé naïve ÉCOLE\n"
    "one\ntwo\nthree cat\ncat\ncat cat cat\nfour\nfive\nsix\n-x --flag\nlast cat"
).encode()
FILLER: bytes = b"some filler that makes the file long\n" * 4000

FILES: dict[str, bytes] = {
    "prose": PROSE + b"\n",
    "unended": PROSE,
    "dos": PROSE.replace(b"\n", b"\r\n") + b"\r\n",
    "empty": b"",
    "blank": b"\n\n",
    "latin": b"caf\xe9 cat\n\xff\xfe\nna\xefve\n",
    "marked": b"\xef\xbb\xbf" + PROSE,
    "wide": PROSE.decode().encode("utf-16"),
    "wide-unmarked": PROSE.decode().encode("utf-16-le"),
    "japanese": "猫 cat\n犬\n".encode("shift_jis"),
    "records": b"one cat\0two\ncat\0three\0",
    "words": b"cat\ndog\n",
    "words-dos": b"cat\r\ndog\r\n",
    "words-blank": b"cat\n\n",
    "bin/early": b"cat\nx\0y\ncat\n",
    "bin/late": b"cat one\n" + FILLER + b"cat\0two\ncat three\n",
    "bin/only-after": FILLER + b"\0\ncat\n",
    "bin/text": b"cat\n",
    "zip/a.gz": gzip.compress(PROSE),
    "zip/b.bz2": bz2.compress(PROSE),
    "zip/c.xz": lzma.compress(PROSE),
    "zip/misnamed": gzip.compress(PROSE),
    "zip/plain": PROSE,
    "not-really.gz": PROSE,
    "repo/.git/info/exclude": b"excluded\n",
    "repo/.git/HEAD": b"cat\n",
    "repo/.gitignore": b"*.log\n!keep.log\n/build/\nsrc/**/gen\n*.{tmp,bak}\nUPPER\n",
    "repo/.ignore": b"by-ignore\n!wanted.log\n",
    "repo/.rgignore": b"by-rgignore\n!.shown\n",
    "repo/src/.gitignore": b"local\n!debug.log\n",
    "repo/inner/.git/HEAD": b"",
    "outside/.gitignore": b"*.log\n",
    "home/.config/git/ignore": b"global\n",
    "rules": b"*.rs\n!*.py\n",
    "config": b"# comment\n--smart-case\n\n  --glob=!*.py\n--max-columns\n20\n-n\n",
    "config-bad": b"--no-such-flag\n",
    "shout": b'#!/bin/sh\ntr a-z A-Z <"$1"\n',
    "fail": b"#!/bin/sh\necho cat; exit 3\n",
}
ONE_LINE_FILES: str = """
    repo/a.log repo/keep.log repo/wanted.log repo/excluded repo/global repo/by-ignore
    repo/by-rgignore repo/.shown repo/.hidden repo/.dir/f repo/build/out repo/x.tmp repo/upper
    repo/README.md repo/Makefile repo/src/main.rs repo/src/lib.RS repo/src/tool.py repo/src/local
    repo/src/debug.log repo/src/build/in.c repo/src/deep/gen/g.c repo/src/deep/é.js
    repo/inner/b.log outside/c.log outside/d.txt
"""
LINKS: dict[str, str] = {
    "links/to-file": "../prose",
    "links/to-dir": "../outside",
    "broken/link": "nowhere",
    "looped/up": ".",
}

PATTERNS: list[str] = [
    *["cat", "Cat", "c.t", r"\w+", "^", "$", "", "^$", "t$", "^c", "a*", r"\bcat\b", "o|one", "é"],
    *[r"(\w+)=(\d+)", r"\s+", "[^a]+", ".*", r"\b", "absent", "e$", r"\W", "t.", "cat|$"],
]
CROSSING: list[str] = [r"cat\n", r"\n", r"t\s+c", r"(?s)one.*?cat", r"\n\n", r"e\n(\w+)", r"cat\z", r"\Athe"]
INPUTS: list[str] = [
    *["prose", "prose", "unended", "dos", "prose unended", "blank empty dos", "marked", "wide"],
    *["bin", "bin/early", "repo", "< prose", "< unended", "| prose", "records", "repo/src prose"],
]
FLAGS: str = """
    -n -N -b -c -l -o -o -v -v -w -x -i -S -s -F -H -I -q -a -0 -p -u -uu -uuu -. -P -U
    -A1 -B1 -C1 -C2 -A0 -m1 -m2 -M12 -M4 -rX -r<$0> -r$2$1 --replace= -trust -g!*.c -d1
    --column --vimgrep --heading --json --trim --passthru --crlf --count-matches --stats
    --files-without-match --include-zero --max-columns-preview --color=always --binary
    --null-data --stop-on-nonmatch --no-mmap --no-context-separator --multiline-dotall
"""
# A random line is left out if it matches all the regexes of one entry. docs/internals/rg.md has the reasons.
KNOWN_DIFFERENCES: list[tuple[str, ...]] = [
    ("-U", r"-m\d"),
    ("-U", r"-[BC]\d|-o |--vimgrep", r"-e (\S*\$'|'\^'|''|'[a.]\*'|'\\b')"),
    ("-U", r"-M\d"),
    ("-U", "-o |--vimgrep", r"-e '(\\n)+'"),
    ("--null-data", "-o ", r"-e '\^'"),
    ("-U", "--crlf", "-r|--(column|stats|vimgrep|color)|-p "),
    ("-U", "-v ", r"--passthru|-[ABC]\d"),
    (r"-U|--stats|--json|--passthru|-[BC]\d", " (bin|records)"),
    (r"-m\d", "--passthru", "-v "),
    (r"-m\d", r"-[AC]\d", "--json|--stats"),
    ("--stop-on-nonmatch", "-v |--crlf"),
    ("-P ", "--column|--vimgrep|--json|-o |-r|--count-matches", r"-e (''|'\^\$'|'[a.]\*')"),
    ("--max-columns-preview", "-M", "-o |--vimgrep|dos"),
]
ASKS_FOR_PCRE2: re.Pattern[str] = re.compile(r"(^| )(-P|--engine (pcre2|auto) '|--auto-hybrid)")


def write_files(root: Path) -> None:
    one_liners = {name: f"cat in {name}\n".encode() for name in ONE_LINE_FILES.split()}
    for age, (name, data) in enumerate((FILES | one_liners).items()):
        path = root / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(data)
        path.chmod(0o755 if data.startswith(b"#!") else 0o644)
        os.utime(path, (1e9 - age, 1e9 - age))
    for name, target in LINKS.items():
        (root / name).parent.mkdir(exist_ok=True)
        (root / name).symlink_to(target)
    (root / "nothing").mkdir()


def table() -> Iterator[str]:
    lines = Path(__file__).with_suffix(".txt").read_text(encoding="utf-8").splitlines()
    return (line for line in lines if line and not line.startswith("#"))


def random_line(seed: int) -> str:
    rng = random.Random(seed)
    flags = rng.sample(FLAGS.split(), rng.randint(1, 4))
    pattern = rng.choice(PATTERNS)
    if rng.random() < 0.2:
        flags.append("-U")
        pattern = rng.choice(CROSSING)
    return f"{shlex.join([*flags, '-e', pattern])} {rng.choice(INPUTS)}"


def is_known_to_differ(line: str) -> bool:
    return any(all(re.search(part, line) for part in parts) for parts in KNOWN_DIFFERENCES)


def read_terminal(terminal: int) -> bytes:
    shown = b""
    try:
        while chunk := os.read(terminal, 1 << 16):
            shown += chunk
    except OSError:
        # Linux reports in this way that the other end has closed.
        pass
    return shown


def run(program: list[str], line: str, root: Path) -> Outcome:
    """See rg_drop_in.txt for what a line may hold besides arguments."""
    words = shlex.split(line.replace("@ROOT", str(root)))
    environment = {"PATH": os.environ["PATH"], "HOME": str(root / "home"), "TERM": "xterm"}
    while words and re.match(r"[A-Z_]+=", words[0]):
        name, _, value = words.pop(0).partition("=")
        environment[name] = value
    folder = root / environment.pop("CD", "")
    has_input = len(words) > 1 and words[-2] in ("<", "|")
    arguments = program + (words[:-2] if has_input else words)
    terminal, screen = pty.openpty() if environment.pop("TTY", "") else (None, subprocess.PIPE)
    with open(root / words[-1] if has_input else os.devnull, "rb") as source:
        stdin = source.fileno()
        if has_input and words[-2] == "|":
            stdin, feed = os.pipe()
            os.write(feed, source.read())
            os.close(feed)
        process = subprocess.Popen(
            arguments, cwd=folder, env=environment, stdin=stdin, stdout=screen, stderr=subprocess.DEVNULL
        )
        if stdin != source.fileno():
            os.close(stdin)
    if terminal is None:
        printed = process.communicate(timeout=60)[0]
    else:
        os.close(screen)
        printed = read_terminal(terminal)
        os.close(terminal)
    return process.wait(timeout=60), without_measures(printed)


def without_measures(printed: bytes) -> bytes:
    """Leaves out times, and the counts of bytes that depend on buffers and colours."""
    measures = rb'"(secs|nanos|bytes_searched)":\d+|"human":"[^"]*"|[\d.]+ (seconds|bytes)'
    return re.sub(measures, b"", printed)


def first_difference(ours: Outcome, theirs: Outcome) -> str:
    same = len(os.path.commonprefix([ours[1], theirs[1]]))
    shown = slice(max(0, same - 50), same + 70)
    return f"  pmgrep  {ours[0]} {ours[1][shown]!r}\n  ripgrep {theirs[0]} {theirs[1][shown]!r}"


def main() -> int:
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    pmgrep = [os.path.abspath(sys.argv[1]), "rg"]
    # Only the order may differ, and pmgrep's is this one.
    ripgrep = [os.path.abspath(sys.argv[2]), "--sort=path"]
    rounds = int(sys.argv[3]) if len(sys.argv) > 3 else 1000
    first_seed = int(sys.argv[4]) if len(sys.argv) > 4 else 0
    randoms = map(random_line, range(first_seed, first_seed + rounds))
    lines = [*table(), *(line for line in randoms if not is_known_to_differ(line))]
    if subprocess.run([*ripgrep, "--pcre2-version"], capture_output=True, check=False).returncode:
        print("This ripgrep has no PCRE2, so the command lines that need it are left out.")
        lines = [line for line in lines if not ASKS_FOR_PCRE2.search(line)]
    failed = 0
    with tempfile.TemporaryDirectory() as folder:
        root = Path(folder).resolve()
        write_files(root)
        for line in lines:
            ours, theirs = run(pmgrep, line, root), run(ripgrep, line, root)
            if ours != theirs:
                failed += 1
                print(f"rg {line}\n{first_difference(ours, theirs)}")
    print(f"{len(lines) - failed} passed, {failed} failed")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
