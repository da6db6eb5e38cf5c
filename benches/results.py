"""The results of a race: their file, and their table for docs/benchmarks.md."""
import json
import math
from dataclasses import asdict, dataclass
from pathlib import Path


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
    target: float
    heap_limit_mib: float | None

    @property
    def ratio(self) -> float:
        return self.rival_wall / self.wall

    @property
    def cpu_ratio(self) -> float | None:
        """Unknown for a stopped rival: the time of a killed pipeline is not reported."""
        return None if self.stopped else self.rival_cpu / self.cpu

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


def ratio_cell(ratio: float | None, stopped: bool = False) -> str:
    if ratio is None:
        return ""
    if stopped:
        return f"over {figure(ratio)}"
    return f"**{figure(ratio)} (loss)**" if ratio < 1 else figure(ratio)


def cells(result: Result, second: Results | None) -> list[str]:
    command = result.command.replace("|", "\\|")
    row = [result.row, f"`{command}`", f"{result.wall * 1e3:.0f}", str(math.ceil(result.heap_mib)), result.rival,
           f"{'over ' if result.stopped else ''}{result.rival_wall * 1e3:.0f}",
           ratio_cell(result.ratio, result.stopped), ratio_cell(result.cpu_ratio)]
    if second:
        other = second.rows.get(result.row)
        row.append(ratio_cell(other.ratio, other.stopped) if other else "")
    return row


def shortfall(result: Result) -> str:
    if result.ratio < result.target:
        return f"{result.row} ({figure(result.ratio)} for {result.target:g})"
    return f"{result.row} ({result.heap_mib:.0f} MiB for {result.heap_limit_mib:g})"


def markdown(results: Results, second: Results | None, order: list[str]) -> str:
    head = ["row", "command", "ms", "heap MiB", "fastest rival", "ms", "wall ratio", "CPU ratio"]
    if second:
        head.append(f"wall ratio, {second.simd_cap.upper() or 'other machine'}")
    rule = "|---|---|--:|--:|---|" + "--:|" * (len(head) - 5)
    body = [f"| {' | '.join(cells(result, second))} |" for result in results.rows.values()]
    elsewhere = f" The other machine: {second.hardware}." if second and not second.simd_cap else ""
    paragraphs = [f"Hardware: {results.hardware}.{elsewhere}",
                  f"Versions: {', '.join(f'{tool} {version}' for tool, version in results.versions.items())}.",
                  "\n".join([f"| {' | '.join(head)} |", rule, *body])]
    if short := [shortfall(result) for result in results.rows.values() if not result.holds]:
        paragraphs.append(f"Short of the target in `benches/rows.toml`: {', '.join(short)}.")
    if missing := [name for name in order if name not in results.rows]:
        paragraphs.append(f"Not measured: {', '.join(missing)}.")
    return "\n\n".join(paragraphs)
