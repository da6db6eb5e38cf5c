"""The results of a race: their file, and their table for docs/internals/benchmarks.md."""
import itertools
import json
import math
from dataclasses import asdict, dataclass
from pathlib import Path


# The groups of rows.toml, as the chart and the table head them.
TITLES: dict[str, str] = {
    "regex": "Exact search", "approx": "Search with errors", "zgrep": "Compressed files", "subseq": "Subsequences",
    "dist": "Edit distance", "tree": "Trees", "hard": "Hard patterns", "lists": "Lists of patterns",
    "blocks": "Files compressed in blocks", "index": "The directory index", "daily": "Conditions and extraction",
    "fields": "Fields", "times": "Times", "which": "Which pattern, and where", "cliffs": "Costly options and lists",
    "upkeep": "An index in daily use", "structure": "Comparing exports",
}


@dataclass
class Result:
    """One row. Times are in seconds, and the rival is the fastest one."""
    row: str
    job: str
    command: str
    wall: float
    cpu: float
    heap_mib: float
    rival: str
    rival_command: str
    rival_wall: float
    rival_cpu: float
    stopped: bool
    """The rival was stopped, so the ratio is a lower bound."""
    pinned_wall: float
    """This and the next three are from the race with both sides pinned to one CPU."""
    pinned_rival: str
    pinned_rival_wall: float
    pinned_stopped: bool
    target: float
    heap_limit_mib: float | None

    @property
    def ratio(self) -> float:
        return self.rival_wall / self.wall

    @property
    def pinned_ratio(self) -> float:
        return self.pinned_rival_wall / self.pinned_wall

    @property
    def holds(self) -> bool:
        return self.ratio >= self.target and self.heap_mib <= (self.heap_limit_mib or math.inf)


@dataclass
class Results:
    hardware: str
    simd_cap: str
    versions: dict[str, str]
    rows: dict[str, Result]

    @staticmethod
    def load(path: Path) -> "Results":
        fields = json.loads(path.read_text(encoding="utf-8"))
        return Results(**fields | {"rows": {row["row"]: Result(**row) for row in fields["rows"]}})

    def save(self, path: Path, order: list[str]) -> None:
        fields = asdict(self) | {"rows": [asdict(self.rows[name]) for name in order if name in self.rows]}
        path.write_text(json.dumps(fields, indent=1, ensure_ascii=False) + "\n", encoding="utf-8")

    def differences(self, other: "Results") -> list[str]:
        """What keeps the rows of two races from standing in one table."""
        pairs = {"hardware": (self.hardware, other.hardware), "PMGREP_SIMD": (self.simd_cap, other.simd_cap)}
        pairs |= {tool: (version, other.versions.get(tool, version)) for tool, version in self.versions.items()}
        return [f"{what} was {old!r} and is {new!r}" for what, (old, new) in pairs.items() if old != new]


def figure(ratio: float) -> str:
    """Rounded down, so that a lower bound stays true and a loss never reads as 1.0."""
    digits = 2 if ratio < 1 else 1 if ratio < 10 else 0
    return f"{math.floor(ratio * 10**digits) / 10**digits:.{digits}f}"


def ratio_cell(ratio: float, stopped: bool = False) -> str:
    if stopped:
        return f"over {figure(ratio)}"
    return f"**{figure(ratio)} (loss)**" if ratio < 1 else figure(ratio)


def cells(result: Result) -> list[str]:
    command = result.command.replace("|", "\\|")
    other_rival = "" if result.pinned_rival == result.rival else f" ({result.pinned_rival})"
    return [result.row, f"`{command}`", f"{result.wall * 1e3:.0f}", str(math.ceil(result.heap_mib)), result.rival,
            f"{'over ' if result.stopped else ''}{result.rival_wall * 1e3:.0f}", ratio_cell(result.ratio, result.stopped),
            ratio_cell(result.pinned_ratio, result.pinned_stopped) + other_rival,
            f"{result.target:g}" if result.holds else f"**{shortfall(result)}**"]


def shortfall(result: Result) -> str:
    if result.ratio < result.target:
        return f"{result.target:g} (missed)"
    return f"{result.heap_limit_mib:g} MiB (missed)"


def machine(results: Results) -> str:
    cap = f" pmgrep's vectors were capped at {results.simd_cap}." if results.simd_cap else ""
    versions = ", ".join(f"{tool} {version}" for tool, version in results.versions.items())
    return f"Hardware: {results.hardware}.{cap}\n\nVersions: {versions}."


def markdown(results: Results, order: list[str]) -> str:
    head = ("| row | command | ms | heap MiB | fastest rival | ms | wall ratio | one-thread ratio | target |\n"
            "|---|---|--:|--:|---|--:|--:|--:|--:|")
    rows = list(results.rows.values())
    paragraphs = [f"Of {len(rows)} rows, pmgrep loses {sum(row.ratio < 1 for row in rows)} by wall time and "
                  f"{sum(row.pinned_ratio < 1 for row in rows)} on one thread, and it misses its target in "
                  f"{sum(not row.holds for row in rows)}."]
    for name, group in itertools.groupby(rows, lambda result: result.row.split(".")[0]):
        paragraphs += [f"### {TITLES[name]}", "\n".join([head, *(f"| {' | '.join(cells(result))} |" for result in group)])]
    if missing := [name for name in order if name not in results.rows]:
        paragraphs.append(f"Not measured: {', '.join(missing)}.")
    return "\n\n".join(paragraphs)
