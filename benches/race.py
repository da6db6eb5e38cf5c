#!/usr/bin/env python3
"""Times pmgrep beside its rivals on the jobs in rows.toml, and checks pmgrep's answers.

  race.py                              every row
  race.py regex approx.k2              a group and a row
  race.py --save benches/results.json  keep the results; rows that are not run stay as they are
  PMGREP_SIMD=avx2 race.py             with pmgrep's vectors capped

These print Markdown for docs/internals/benchmarks.md:

  race.py results                      run every row, replace benches/results.json, and print its table
  race.py results --saved              print that table without running anything
  race.py machine                      the hardware and the version of each tool

The binary is $PMGREP, else target/release/pmgrep. The first race builds the corpus and installs the
rivals, which takes Debian and root. The exit status is 1 if a row is wrong or short of its target.
The table shows a row that is short, so `results` fails only if a row is wrong or cannot be measured.
"""
import argparse
import contextlib
import os
import platform
import re
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
import time
import tomllib
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from measure import HERE, PMGREP, enter_corpus, use_peers
from results import Result, Results, figure, machine, markdown

Row = dict[str, Any]

LONGEST: float = 60
SAVED: Path = HERE / "results.json"
# Each tool, and the command that prints its version.
TOOLS: dict[str, str] = {
    **{tool: f"{tool} --version" for tool in "pmgrep rg ugrep grep tre-agrep sassy igzip zstd fzy fzf jq".split()},
    **{tool: f"{tool} --version" for tool in "ugrep-indexer lbzip2 xz pzstd bgzip".split()},
    **{tool: f"{tool} --version" for tool in "qj duckdb qsv sort".split()},
    "seqkit": "seqkit version",
    "csearch": "dpkg-query -W codesearch",
    "rapidfuzz": '"$(dirname "$(command -v rapidfuzz)")/../venv/bin/pip" show rapidfuzz',
    "hsgrep": "dpkg-query -W libhyperscan-dev",
    "agrep": "agrep -V",
    "compress": "compress -V",
    "xmllint": r"xmllint --version 2>&1 | sed -E 's/([0-9])0?([0-9]+)([0-9]{2})$/\1.\2.\3/'",
    "edlib-aligner": "dpkg-query -W edlib-aligner",
    "xted": '"$(dirname "$(command -v xted)")/../venv/bin/pip" show x-ted',
}
# The tools that readers know by another name than their command's.
NAMES: dict[str, str] = {"hsgrep": "Hyperscan"}


class NoResult(Exception):
    """A row that cannot be timed, and why."""


@dataclass
class Run:
    command: str
    wall: float
    cpu: float
    output: str
    stopped: bool


def start(command: str, out: Any) -> subprocess.Popen[bytes]:
    return subprocess.Popen(["bash", "-c", command], stdin=subprocess.DEVNULL, stdout=out,
                            stderr=subprocess.DEVNULL, start_new_session=True)


def stop(child: subprocess.Popen[bytes]) -> None:
    with contextlib.suppress(ProcessLookupError):
        os.killpg(child.pid, signal.SIGKILL)


def once(command: str, limit: float) -> Run:
    with tempfile.TemporaryFile() as out:
        began = time.perf_counter()
        child = start(command, out)
        timer = threading.Timer(limit, stop, [child])
        timer.start()
        try:
            usage = os.wait4(child.pid, 0)[2]
            wall = time.perf_counter() - began
        except KeyboardInterrupt:
            stop(child)
            raise
        finally:
            timer.cancel()
        out.seek(0)
        output = out.read().decode(errors="replace").strip()
    return Run(command, wall, usage.ru_utime + usage.ru_stime, output, wall >= limit)


def best(command: str, limit: float) -> Run:
    """The fastest of up to seven runs, within about a second after the first."""
    runs = [once(command, limit)]
    while len(runs) < 7 and sum(run.wall for run in runs[1:]) < 1 and runs[-1].wall < min(limit, 3):
        runs.append(once(command, limit))
    return min(runs, key=lambda run: run.wall)


def family(pid: int) -> Iterator[int]:
    yield pid
    for child in Path(f"/proc/{pid}/task/{pid}/children").read_text().split():
        yield from family(int(child))


def peak_heap(command: str) -> float:
    """The most anonymous memory that a pmgrep process held, in MiB, sampled. Mapped files do not count."""
    child, peak = start(command, subprocess.DEVNULL), 0
    while child.poll() is None:
        with contextlib.suppress(OSError):  # A process may end between two reads.
            for pid in family(child.pid):
                status = Path(f"/proc/{pid}/status").read_text()
                if status.startswith("Name:\tpmgrep") and (held := re.search(r"RssAnon:\s+(\d+)", status)):
                    peak = max(peak, int(held[1]))
    return peak / 1024


def tools(command: str) -> list[str]:
    """The tools that a shell command starts, in order."""
    return [word for word in re.findall(r"(?:^(?!\w+=)|\| (?:xargs )?|\bdo |; (?!do )|^\w+=\S+ )([\w-]+) ", command) if word in TOOLS]


def version(tool: str) -> str:
    said = once(f"{{ {TOOLS[tool]}; }} 2>&1", LONGEST).output
    number = re.search(r"\d+(\.\d+)+", said)
    return number[0] if number else "unknown"


def hardware() -> str:
    cpu = dict(re.findall(r"(?m)^(.*?)\s*: (.*)$", Path("/proc/cpuinfo").read_text()))
    flags = cpu.get("flags", "").split()
    vectors = [name for flag, name in [("avx512bw", "AVX-512"), ("avx2", "AVX2")] if flag in flags]
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 2**30
    return ", ".join([cpu.get("model name", platform.machine()), f"{len(os.sched_getaffinity(0))} cores",
                      *vectors[:1], f"{memory:.0f} GiB", platform.system()])


@contextlib.contextmanager
def one_cpu() -> Iterator[None]:
    """Pins every command that starts meanwhile to the same CPU, as taskset would."""
    allowed = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {max(allowed)})
    try:
        yield
    finally:
        os.sched_setaffinity(0, allowed)


def checked(ours: Run, answer: str) -> Run:
    if ours.stopped:
        raise NoResult("WRONG: no answer in a minute")
    if ours.output != answer or found_nothing(ours):
        raise NoResult(f"WRONG: printed {ours.output[:60]!r}, and the answer is {answer!r}")
    return ours


def time_rivals(commands: list[str], limit: float) -> list[Run]:
    """The fastest comes first. If all were stopped, they keep their order."""
    rivals: list[Run] = []
    for command in commands:
        # A rival that has taken twice as long as another cannot be the fastest, even if its run was unlucky.
        rivals.append(best(command, min([limit, *(2 * run.wall for run in rivals)])))
    if broken := [run.command for run in rivals if found_nothing(run)]:
        raise NoResult(f"UNMEASURED: no answer from {broken[0]}")
    return sorted(rivals, key=lambda run: min(run.wall, limit))


def label(command: str) -> str:
    return " into ".join(NAMES.get(tool, tool) for tool in dict.fromkeys(tools(command)))


def race(name: str, row: Row, patience: float) -> Result:
    def limit(ours: Run) -> float:
        return min(LONGEST, max(patience, 1.5 * row["target"] * ours.wall))

    if "setup" in row and once(f"set -e; {row['setup']}; echo ready", 10 * LONGEST).output[-5:] != "ready":
        raise NoResult(f"UNMEASURED: the setup failed: {row['setup']}")
    answer = row["answer"] if "answer" in row else once(row["answer_of"], LONGEST).output
    # The first run brings the input into the page cache, for the rivals too.
    checked(once(row["ours"], LONGEST), answer)
    ours = checked(best(row["ours"], LONGEST), answer)
    rival, *others = time_rivals(row["peers"], limit(ours))
    with one_cpu():
        pinned = checked(best(row["ours"], LONGEST), answer)
        pinned_rival = time_rivals([rival.command], limit(pinned))[0]
        # No rival gains by losing a CPU, so only those that could still be the fastest run again.
        for other in others:
            if other.wall < pinned_rival.wall:
                again = time_rivals([other.command], min(limit(pinned), 2 * pinned_rival.wall))[0]
                if not again.stopped and again.wall < pinned_rival.wall:
                    pinned_rival = again
    return Result(row=name, job=row["job"], command=row["ours"], wall=round(ours.wall, 6), cpu=round(ours.cpu, 6),
                  heap_mib=round(peak_heap(row["ours"]), 1), rival=label(rival.command),
                  rival_command=rival.command, rival_wall=round(rival.wall, 6), rival_cpu=round(rival.cpu, 6),
                  stopped=rival.stopped, pinned_wall=round(pinned.wall, 6), pinned_rival=label(pinned_rival.command),
                  pinned_rival_wall=round(pinned_rival.wall, 6), pinned_stopped=pinned_rival.stopped,
                  target=row["target"], heap_limit_mib=row.get("mib"))


def found_nothing(run: Run) -> bool:
    """Failure is told by the output, as agrep's exit status is its count of matches. No row's answer is 0."""
    return run.output in ("", "0") and not run.stopped


def summary(result: Result) -> str:
    over = ">" if result.stopped else " "
    pinned = f"one CPU {'>' if result.pinned_stopped else ''}{figure(result.pinned_ratio)}x"
    return (f"{result.wall * 1e3:6.0f} ms {result.heap_mib:5.1f} MiB  {result.rival:20}"
            f"{over}{result.rival_wall * 1e3:6.0f} ms {over}{figure(result.ratio):>5}x"
            f"  target {result.target:<4} {pinned:14} {'ok' if result.holds else 'SHORT'}")


def prepare(rows: dict[str, Row], saved: Path | None) -> Results:
    """Enters the corpus with every tool on the PATH, and gives the results that this race adds to."""
    binary = Path(PMGREP).absolute()
    if binary.name != "pmgrep" or not shutil.which(binary):
        sys.exit(f"{binary} is not a program named pmgrep: run `cargo build --release`, or set PMGREP")
    use_peers()
    os.environ["PATH"] = f"{binary.parent}:{os.environ['PATH']}"
    needed = dict.fromkeys(tool for row in rows.values() for line in [row["ours"], *row["peers"]] for tool in tools(line))
    if missing := [tool for tool in needed if not shutil.which(tool)]:
        sys.exit(f"not installed: {', '.join(missing)}")
    versions = {NAMES.get(tool, tool): version(tool) for tool in needed}
    results = Results(hardware(), os.environ.get("PMGREP_SIMD", ""), versions, {})
    if saved and saved.exists():
        earlier = Results.load(saved)
        if differences := earlier.differences(results):
            sys.exit(f"cannot add to {saved}: {'; '.join(differences)}")
        results.versions, results.rows = earlier.versions | results.versions, earlier.rows
    enter_corpus()
    print(f"{binary} on {results.hardware}", file=sys.stderr)
    return results


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("names", nargs="*", metavar="GROUP[.ROW]")
    parser.add_argument("--patience", type=float, default=0.5, metavar="SECONDS",
                        help="let a rival run this long, up to 60, even if it has lost by 1.5 times the target")
    parser.add_argument("--save", type=lambda path: Path(path).absolute(), metavar="FILE",
                        help="merge each result into this file")
    parser.add_argument("--saved", action="store_true", help="with `results`: run nothing, and print the saved table")
    return parser.parse_args()


def run_rows(rows: dict[str, Row], results: Results, patience: float, save: Path | None, order: list[str]) -> bool:
    """Adds the rows to the results, and tells whether all of them hold."""
    for name, row in rows.items():
        began = time.perf_counter()
        try:
            results.rows[name] = race(name, row, patience)
            print(f"{name:27}{summary(results.rows[name])}  ({time.perf_counter() - began:.0f} s)", file=sys.stderr)
        except NoResult as reason:
            results.rows.pop(name, None)
            print(f"{name:27} {reason}", file=sys.stderr)
        if save:
            results.save(save, order)
    short = [name for name in rows if name not in results.rows or not results.rows[name].holds]
    print(f"{len(rows) - len(short)} of {len(rows)} rows hold" + (f"; not {' '.join(short)}" if short else ""), file=sys.stderr)
    return not short


def main() -> int:
    args = arguments()
    groups = tomllib.loads((HERE / "rows.toml").read_text(encoding="utf-8"))
    every = {f"{group}.{name}": row for group, named in groups.items() for name, row in named.items()}
    if args.names == ["machine"]:
        print(machine(prepare(every, None)))
        return 0
    if args.names == ["results"]:
        results = Results.load(SAVED) if args.saved else prepare(every, None)
        if not args.saved:
            run_rows(every, results, args.patience, SAVED, list(every))
        print(markdown(results, list(every)))
        return 0 if every.keys() <= results.rows.keys() else 1
    if unknown := set(args.names) - {*groups, *every}:
        sys.exit(f"not in rows.toml: {', '.join(sorted(unknown))}")
    rows = {name: row for name, row in every.items() if not args.names or {name, name.split(".")[0]} & {*args.names}}
    return 0 if run_rows(rows, prepare(rows, args.save), args.patience, args.save, list(every)) else 1


if __name__ == "__main__":
    sys.exit(main())
