#!/usr/bin/env python3
"""Prints a table of docs/internals/compressed.md: `strategies` side by side, or memory and time against `tau`."""
import random
import shlex
import subprocess
from pathlib import Path

from measure import PMGREP, best_time
from tables import check_agreement, heading, milliseconds, print_table, reported, row

LIMIT: float = 6
STRATEGIES: list[str] = ["auto", "phrases", "sets", "decode"]
SEARCHES: list[list[str]] = [
    ["-c", "Shakespeare", "prose.Z"],
    ["-c", "[0-9]{4}-[0-9]{2}", "prose.Z"],
    ["-c", "Shakespeare", "prose.lz78"],
    ["-c", "-k2", "necessary", "prose.lz78"],
    ["-n", " 503 ", "status.log.Z"],
    ["-n", "GET", "status.log.Z"],
    ["-n", " 503 ", "status.log.lz78"],
    ["-n", " 5[0-9][0-9] ", "heartbeat.log.Z"],
    ["-c", "-k1", "amdin", "heartbeat.log.Z"],
    ["-c", "1.{55}1", "trace.Z"],
    ["-c", "1.{200}11", "trace.Z"],
]


def compress(text: bytes, output: Path, *options: str) -> str:
    format_name = "lzw" if output.suffix == ".Z" else "lz78"
    subprocess.run([PMGREP, "compress", "--format", format_name, *options, "-o", output], input=text, check=True)
    return str(output)


def prose() -> bytes:
    return Path("english.txt").read_bytes()[:16_000_000]


def trace(lines: int) -> bytes:
    """Lines of 50,000 zeros with 50 ones among them. Phrases are long, and gaps give a DFA ever new states."""
    text = bytearray((b"0" * 50_000 + b"\n") * lines)
    for line in range(lines):
        for place in random.sample(range(50_000), 50):
            text[line * 50_001 + place] = ord("1")
    return bytes(text)


def make_inputs(folder: Path) -> None:
    """A made-up log of 200 MB with a few kinds of line, a trace of that size, and prose."""
    kinds = [f'10.0.0.{host} - - "GET /{path} HTTP/1.1" 200 2\n' for host in range(4) for path in ("health", "metrics")]
    lines = random.Random(1).choices([*kinds, '10.0.0.9 - - "POST /admin HTTP/1.1" 503 0\n'], [1] * 8 + [1e-4], k=4_500_000)
    for name, text in ("status.log", "".join(lines).encode()), ("prose", prose()):
        for suffix in ".Z", ".lz78":
            compress(text, folder / f"{name}{suffix}")
    compress(trace(4000), folder / "trace.Z")
    (folder / "heartbeat.log.Z").symlink_to(Path("heartbeat.log.Z").resolve())


def peak_mib(command: list[str]) -> float:
    child, peak = subprocess.Popen(command, stdout=subprocess.DEVNULL), 0
    while child.poll() is None:
        lines = Path(f"/proc/{child.pid}/status").read_text().splitlines()
        peak = max([peak, *(int(line.split()[1]) for line in lines if line.startswith("RssAnon"))])
    return peak / 1024


def strategies(folder: Path) -> None:
    make_inputs(folder)
    heading("search", "`auto` takes", *STRATEGIES, left=2)
    for search in SEARCHES:
        arguments = ["zgrep", *search[:-1], str(folder / search[-1])]
        runs = [best_time([PMGREP, *arguments, "--strategy", how], LIMIT) for how in STRATEGIES]
        check_agreement(shlex.join(search), runs)
        taken = reported("strategy", [*arguments, "--explain"])
        row(f"`{shlex.join(search)}`", taken, *(milliseconds(seconds, LIMIT) for seconds, _ in runs))


def taus(folder: Path) -> None:
    search = [PMGREP, "zgrep", "-c", "Shakespeare", compress(prose(), folder / "prose.lz78", "--bits", "25")]
    decoded = best_time([*search, "--strategy", "decode"])
    heading("τ", "phrases, MiB", "phrases, ms", "sets, MiB", "sets, ms", left=0)
    for tau in (1, 2, 4, 16, 64):
        cells = []
        for how in "phrases", "sets":
            command = [*search, "--strategy", how, "--tau", str(tau)]
            run = best_time(command)
            check_agreement(f"{how} with τ = {tau}", [run, decoded])
            cells += [f"{peak_mib(command):.0f}", milliseconds(run[0])]
        row(str(tau), *cells)


if __name__ == "__main__":
    print_table({"strategies": strategies, "tau": taus})
