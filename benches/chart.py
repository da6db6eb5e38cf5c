#!/usr/bin/env python3
"""Draws the results of race.py: a bar for each row, from 1 to its wall ratio, on a log scale,
and a mark at its ratio on one thread.

Usage: chart.py [RESULTS [SVG]]   (default: benches/results.json and docs/internals/benchmarks.svg)
"""
import itertools
import math
import sys
from collections.abc import Iterator
from html import escape
from pathlib import Path

from measure import HERE
from results import TITLES, Result, Results, figure

Group = tuple[str, list[Result]]

# In pixels. A panel holds the jobs, the rivals' names up to RIVALS, the bars, and the two figures,
# which end at WALL and PINNED.
MARGIN, TOP, BOTTOM, LINE = 20, 108, 40, 18
PANEL, RIVALS, BARS, BARS_END, WALL, PINNED = 500, 232, 242, 360, 410, 472
LIGHT: dict[str, str] = dict(paper="#fff", ink="#1f2328", faint="#59636e", grid="#d8dee4", win="#0969da", loss="#bc4c00")
DARK: dict[str, str] = dict(paper="#0d1117", ink="#e6edf3", faint="#9198a1", grid="#30363d", win="#4493f8", loss="#f0883e")


class Scale:
    """Places ratios between BARS and BARS_END."""

    def __init__(self, ratios: list[float]) -> None:
        self.low, self.high = min(0.8, *ratios), max(10, *ratios)

    def x(self, ratio: float) -> float:
        return round(BARS + (BARS_END - BARS) * math.log(ratio / self.low, self.high / self.low), 1)

    def ticks(self) -> list[int]:
        return [10**power for power in range(int(math.log10(self.high)) + 1)]


def text(x: float, y: float, words: str, colour: str = "ink", more: str = "") -> str:
    return f'<text x="{x:g}" y="{y:g}" class="{colour}"{more}>{escape(words)}</text>'


def bar(start: float, end: float, y: float, colour: str, is_bound: bool) -> str:
    """A lower bound ends in a point, and is paler."""
    point = f" L{end + 6:g} {y - 4:g}" if is_bound else ""
    pale = ' opacity="0.6"' if is_bound else ""
    return f'<path d="M{start:g} {y - 10:g} H{end:g}{point} L{end:g} {y + 2:g} H{start:g} Z" class="{colour}"{pale}/>'


def row(result: Result, y: float, scale: Scale) -> Iterator[str]:
    one, end = scale.x(1), scale.x(result.ratio)
    colour = "loss" if result.ratio < 1 else "win"
    yield text(0, y, result.job)
    yield text(RIVALS, y, result.rival.replace(" into ", " | "), "faint", ' text-anchor="end"')
    yield bar(one, end, y, colour, result.stopped)
    yield f'<circle cx="{scale.x(result.pinned_ratio):g}" cy="{y - 4:g}" r="3.5" class="paper"/>'
    yield f'<circle cx="{scale.x(result.pinned_ratio):g}" cy="{y - 4:g}" r="2.5" class="ink"/>'
    for x, ratio, is_bound in (WALL, result.ratio, result.stopped), (PINNED, result.pinned_ratio, result.pinned_stopped):
        yield text(x, y, f"{'>' if is_bound else ''}{figure(ratio)}×", "loss" if ratio < 1 else "ink", ' text-anchor="end"')


def height(groups: list[Group]) -> int:
    return sum(LINE * (len(results) + 1) + LINE // 2 for _, results in groups)


def panel(groups: list[Group], scale: Scale) -> Iterator[str]:
    for tick in scale.ticks():
        yield f'<rect x="{scale.x(tick) - 0.5:g}" width="1" height="{height(groups)}" class="{"faint" if tick == 1 else "grid"}"/>'
        yield text(scale.x(tick), -5, f"{tick}×", "faint", ' text-anchor="middle"')
    for x, heading in (RIVALS - 4, "against"), (WALL, "wall"), (PINNED, "1 thread"):
        yield text(x, -5, heading, "faint", ' text-anchor="end" font-style="italic"')
    y = LINE - 4
    for name, results in groups:
        yield text(0, y, TITLES[name], more=' font-weight="bold"')
        for result in results:
            y += LINE
            yield from row(result, y, scale)
        y += LINE + LINE // 2


def rules(palette: dict[str, str]) -> str:
    return " ".join(f".{name} {{ fill: {colour} }}" for name, colour in palette.items())


def chart(results: Results) -> Iterator[str]:
    rows = list(results.rows.values())
    groups = [(name, list(group)) for name, group in itertools.groupby(rows, lambda result: result.row.split(".")[0])]
    cut = min(range(1, len(groups) + 1), key=lambda at: max(height(groups[:at]), height(groups[at:])))
    panels = [part for part in (groups[:cut], groups[cut:]) if part]
    scale = Scale([ratio for result in rows for ratio in (result.ratio, result.pinned_ratio)])
    width, tall = 2 * MARGIN + PANEL + PINNED, TOP + max(map(height, panels)) + BOTTOM
    title = "How many times as fast pmgrep is as the fastest rival at each job"
    yield (f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{tall}" viewBox="0 0 {width} {tall}"'
           ' role="img" font-family="Helvetica, Arial, sans-serif" font-size="12">')
    yield f"<title>{title}</title>"
    yield f"<style>{rules(LIGHT)} @media (prefers-color-scheme: dark) {{ {rules(DARK)} }}</style>"
    # With a background of its own, the chart is readable where the page's theme is not the system's.
    yield f'<rect width="{width}" height="{tall}" rx="6" class="paper"/>'
    yield text(MARGIN, 32, title, more=' font-size="17" font-weight="bold"')
    yield text(MARGIN, 53, "A bar is the ratio of wall times, on a log scale."
               " A dot is the ratio on one thread, with both tools pinned to one CPU.", "faint")
    yield text(MARGIN, 70, "A pointed bar or a > is a lower bound: every rival was stopped. Orange is a loss.", "faint")
    for index, part in enumerate(panels):
        yield f'<g transform="translate({MARGIN + index * PANEL} {TOP})">'
        yield from panel(part, scale)
        yield "</g>"
    yield text(MARGIN, tall - 16, results.hardware, "faint")
    yield "</svg>"


def main() -> None:
    source = Path(sys.argv[1]) if len(sys.argv) > 1 else HERE / "results.json"
    target = Path(sys.argv[2]) if len(sys.argv) > 2 else HERE.parent / "docs/internals/benchmarks.svg"
    if not source.is_file() or not (results := Results.load(source)).rows:
        sys.exit(f"{source} holds no results: run `race.py --save {source}`")
    target.write_text("\n".join(chart(results)) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
