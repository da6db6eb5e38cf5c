#!/usr/bin/env python3
"""Compares `pmgrep regex` with GNU grep on generated command lines.

Usage: gnu_grep.py PMGREP [ROUNDS]
"""
import os
import random
import re
import subprocess
import sys
import tempfile
from pathlib import Path

ATOMS: list[str] = ["a", "b", "c", "a", "b", "A", " ", ".", "é", "1", "-", "]", "}", ",", r"\.", r"\*", r"\w", r"\W",
                    r"\s", r"\\", r"\[", "[ab]", "[^a]", "[]a]", "[^]a]", "[a-]", "[a-c]", r"[\a]", "[[a]", "[*.^]",
                    "[[:alpha:]]", "[[:digit:][:space:]]", "[^[:alnum:]]", "[[:upper:]]", "[[:punct:]]", "[[.a.]]"]
ANCHORS: list[str] = ["^", "$", r"\<", r"\>", r"\b", r"\B"]
REPEATS: list[str] = ["*", "+", "?", "{2}", "{1,}", "{,2}", "{1,2}", "{0}", "{,}"]
ODD: dict[str, list[str]] = {
    "-E": ["*a", "+a", "a{", "a{1", "a{x}", "a{,", "a{1,x", "a)", "()", "(|a)", "a||b", "(*a)", "a**", "a+?", "a{1}{2}",
           "a{}", "a{2,1}", "(a", "[a", "[b-a]", "[:alpha:]", "[[:nope:]]", "a\\", "a^b", "a$b", r"a\{", r"\(a\|"],
    "-G": ["*a", r"\(*a\)", "^*a", r"\+a", r"\{1\}a", "a^", "$a", "^^a", "a$$", r"\(^a$\)", r"b\|^a", r"a$\|b", "a{1}",
           "a+", "(a|b)", r"a\}", "a**", r"a\{1\}\{2\}", r"a\{", r"a\{x\}", r"a\)", r"\(a", "a?", r"b\|*a"],
}
FLAGS: list[str] = ["-n", "-b", "-c", "-l", "-L", "-o", "-o", "-q", "-H", "-h", "-i", "-v", "-w", "-x", "-Z", "-m1",
                    "-m3", "-A1", "-B2", "-C1", "-A0", "--color=always", "-s", "--label=in"]
LETTERS: str = "aaabbbc  A1é-*{}()+|.^$]\\,"


def spell(operator: str, syntax: str) -> str:
    return operator if syntax == "-E" else re.sub(r"[(){}|+?]", r"\\\g<0>", operator)


def regex(rng: random.Random, syntax: str, size: int) -> str:
    if size == 1:
        return rng.choice(ATOMS)
    left = rng.randrange(1, size)
    first, second = regex(rng, syntax, left), regex(rng, syntax, size - left)
    opening, bar, closing = (spell(operator, syntax) for operator in "(|)")
    repeat = spell(rng.choice(REPEATS), syntax)
    return rng.choice([first + second, first + second, opening + first + bar + second + closing,
                       opening + first + closing + repeat + second, first + rng.choice(ATOMS) + repeat])


def pattern(rng: random.Random, syntax: str) -> str:
    if syntax == "-F":
        return "".join(rng.choices(LETTERS, k=rng.randint(1, 3)))
    if rng.random() < 0.25:
        return rng.choice(ODD[syntax])
    before, after = (rng.choice(ANCHORS) if rng.random() < 0.15 else "" for _ in range(2))
    return before + regex(rng, syntax, rng.randint(1, 4)) + after


def command_line(rng: random.Random) -> list[str]:
    syntax = rng.choice(["-E", "-E", "-G", "-G", "-F"])
    flags = rng.sample(FLAGS, rng.randint(0, 4))
    patterns = [pattern(rng, syntax) for _ in range(rng.choice([1, 1, 1, 2]))]
    # For -w and -x GNU grep puts a group around the pattern as text, which a stray ) would close.
    if "a)" in patterns:
        flags = [flag for flag in flags if flag not in ("-w", "-x")]
    # With -o -v it prints a leading separator after a file whose selected lines showed nothing.
    if "-o" in flags and "-v" in flags:
        flags = [flag for flag in flags if flag[1] not in "ABC"]
    paths = rng.choice([[], ["one"], ["one", "two"], ["one", "missing", "-"]])
    return [syntax, *flags, *(word for text in patterns for word in ("-e", text)), *paths]


def text(rng: random.Random) -> bytes:
    lines = ("".join(rng.choices(LETTERS, k=rng.randrange(9))) for _ in range(rng.randrange(25)))
    return ("\n".join(lines) + rng.choice(["\n", "\n", ""])).encode()


def outcome(command: list[str], folder: str, stdin: bytes) -> tuple[int, bytes]:
    environment = {"PATH": os.environ["PATH"], "LC_ALL": "C.UTF-8"}
    ran = subprocess.run(command, cwd=folder, input=stdin, capture_output=True, env=environment, timeout=60)
    return ran.returncode, ran.stdout


def main() -> int:
    pmgrep, rounds = Path(sys.argv[1]).resolve(), int(sys.argv[2]) if len(sys.argv) > 2 else 3000
    failed = 0
    with tempfile.TemporaryDirectory() as folder:
        for seed in range(rounds):
            rng = random.Random(seed)
            for name in ("one", "two"):
                Path(folder, name).write_bytes(text(rng))
            arguments, stdin = command_line(rng), text(rng)
            ours, theirs = (outcome([*tool, *arguments], folder, stdin) for tool in ([str(pmgrep), "regex"], ["grep"]))
            if ours != theirs:
                failed += 1
                print(f"seed {seed}: {arguments}\n  pmgrep {ours}\n  grep   {theirs}")
    print(f"{rounds - failed} passed, {failed} failed")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
