#!/usr/bin/env python3
"""Measures every table in docs/ again, and redraws the chart of the race.

A table stands in a page between a line `<!-- figures: SCRIPT TABLE -->` and a line `<!-- end -->`.
`benches/SCRIPT.py TABLE` prints the Markdown that goes between them, and fails on a wrong answer.

A page is rewritten after each of its tables, so an interruption loses little. A table that fails
keeps its old text and is named at the end, and the exit status is then 1.
The binary is $PMGREP, else target/release/pmgrep.
"""
import argparse
import os
import re
import shutil
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

from measure import HERE, PMGREP

DOCS = HERE.parent / "docs"
MARKER = re.compile(r"^<!-- figures: (\S+) (.+?) -->$", re.MULTILINE)
END = "<!-- end -->"


@dataclass(frozen=True)
class Table:
    page: Path
    script: str
    name: str

    def __str__(self) -> str:
        return f"{self.script}:{self.name}"

    def split(self) -> tuple[str, str]:
        """The page as it is now: the text up to this table, and the text after it."""
        text = self.page.read_text(encoding="utf-8")
        before, marker, rest = text.partition(f"<!-- figures: {self.script} {self.name} -->\n")
        old, end, after = rest.partition(END)
        if not end or MARKER.search(old):
            sys.exit(f"{self.page}: the table {self} has no line {END}")
        return before + marker, end + after

    def write(self, markdown: str) -> None:
        before, after = self.split()
        # The blank lines keep a Markdown table from running into the comments around it.
        self.page.write_text(f"{before}\n{markdown.strip()}\n\n{after}", encoding="utf-8")


def find_tables() -> list[Table]:
    """Checks every marker before anything is measured, so that a slip does not show after minutes."""
    tables = [Table(page, script, name) for page in sorted(DOCS.rglob("*.md"))
              for script, name in MARKER.findall(page.read_text(encoding="utf-8"))]
    names = [str(table) for table in tables]
    for table in tables:
        table.split()
        if not (HERE / f"{table.script}.py").is_file():
            sys.exit(f"{table.page}: there is no script benches/{table.script}.py")
        if names.count(str(table)) > 1:
            sys.exit(f"{table.page}: the table {table} stands more than once")
    return tables


def run(script: str, *arguments: str) -> subprocess.CompletedProcess[str]:
    return subprocess.run([sys.executable, HERE / f"{script}.py", *arguments], stdin=subprocess.DEVNULL,
                          stdout=subprocess.PIPE, encoding="utf-8", check=False)


def refresh(table: Table, has_saved_race: bool) -> bool:
    """Measures one table and writes it into its page. Returns whether that worked."""
    print(f"== {table}", flush=True)
    began = time.perf_counter()
    saved = ["--saved"] if has_saved_race and str(table) == "race:results" else []
    ran = run(table.script, *table.name.split(), *saved)
    worked = ran.returncode == 0 and bool(ran.stdout.strip())
    if worked:
        table.write(ran.stdout)
    else:
        print(ran.stdout, end="")
    outcome = f"written to {table.page.relative_to(DOCS.parent)}" if worked else "FAILED"
    print(f"== {table}: {time.perf_counter() - began:.0f} s, {outcome}", flush=True)
    return worked


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("names", nargs="*", metavar="SCRIPT[:TABLE]", help="measure only these")
    parser.add_argument("--list", action="store_true", help="name the tables and their pages, and measure nothing")
    parser.add_argument("--saved-race", action="store_true", help="take the race from benches/results.json")
    args = parser.parse_args()
    tables = find_tables()
    if unknown := set(args.names) - {name for table in tables for name in (table.script, str(table))}:
        parser.error(f"no page has a table of {', '.join(sorted(unknown))}")
    tables = [table for table in tables if not args.names or {table.script, str(table)} & set(args.names)]
    if args.list:
        print(*(f"{table!s:28} {table.page.relative_to(DOCS.parent)}" for table in tables), sep="\n")
        return 0
    binary = shutil.which(PMGREP)
    if not binary:
        sys.exit(f"{PMGREP} is not a program: run `cargo build --release`, or set PMGREP")
    os.environ["PMGREP"] = os.path.abspath(binary)  # The scripts work in the corpus's folder.

    began = time.perf_counter()
    failed = [str(table) for table in tables if not refresh(table, args.saved_race)]
    if any(str(table) == "race:results" for table in tables) and run("chart").returncode != 0:
        failed.append("the chart")
    print(f"The run took {time.perf_counter() - began:.0f} s.")
    if failed:
        print(f"These failed: {' '.join(failed)}", file=sys.stderr)
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
