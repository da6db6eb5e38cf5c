#!/usr/bin/env python3
"""Times the searches of sample.toml on one thread beside ripgrep, and compares their outputs.

Usage: sample.py summary   (the table of docs/internals/benchmarks.md; exits 1 if an output differs)
       sample.py [TEXT]    (only the searches that hold TEXT; also exits 1 if one is over 1.5 times slower)
"""
import random
import shlex
import statistics
import sys
import tomllib
import uuid
from pathlib import Path

from measure import HERE, PMGREP, best_time, enter_corpus, use_peers
from results import figure, ratio_cell


def log_line(rng: random.Random) -> str:
    """A made-up line of a web server's log."""
    address = f"10.{rng.randrange(40)}.{rng.randrange(256)}.{rng.randrange(256)}"
    path = rng.choice(["/health", "/metrics", f"/api/orders/{rng.randrange(10**6)}", f"/static/{rng.getrandbits(32):x}.js"])
    method, status = rng.choices(["GET", "POST"], [9, 1])[0], rng.choices([200, 304, 404, 503], [90, 6, 3, 1])[0]
    note = rng.choices(["", f"user=u{rng.randrange(9999)} ", "to=a.b@example.com ", "Timeout ", "denied "], [80, 17, 1, 1, 1])[0]
    return (f'{address} [2024-03-{rng.randint(10, 28)}T{rng.randint(10, 23)}:{rng.randint(10, 59)}] "{method} {path} HTTP/1.1" '
            f'{status} "Mozilla/5.0 (X11; Linux)" {uuid.UUID(int=rng.getrandbits(128))} {note}{int(rng.expovariate(0.004))}ms\n')


def make_inputs() -> None:
    if not Path("access.log").exists():
        rng = random.Random(1)
        Path("access.log").write_text("".join(log_line(rng) for _ in range(600_000)))
    if not Path("code.c").exists():
        sources = sorted(path for folder in ("fs", "net", "kernel") for path in Path("linux", folder).rglob("*.c"))
        Path("code.c").write_bytes(b"".join(path.read_bytes() for path in sources))


def summary(ratios: dict[str, dict[str, float]]) -> None:
    print("| input | searches | least | median | most |\n|---|--:|--:|--:|--:|")
    for name, by_search in ratios.items():
        some = list(by_search.values())
        print(f"| `{name}` | {len(some)} | {figure(min(some))} | {figure(statistics.median(some))} | {figure(max(some))} |")
    if losses := {shown: ratio for by_search in ratios.values() for shown, ratio in by_search.items() if ratio < 1}:
        print("\nripgrep is faster at these searches:\n")
        for shown, ratio in losses.items():
            print(f"- `{shown}`: {ratio_cell(ratio)}")


def main() -> int:
    is_table = sys.argv[1:] == ["summary"]
    use_peers()
    enter_corpus()
    make_inputs()
    ratios, agree = {}, True
    for name, table in tomllib.loads((HERE / "sample.toml").read_text()).items():
        for search in table["searches"]:
            shown = shlex.join([*search, name])
            if not is_table and not all(text in shown for text in sys.argv[1:]):
                continue
            arguments = ["-j1", *search[:-1], *(["-e"] if search[-1].startswith("-") else []), search[-1], name]
            (ours, our_output), (theirs, their_output) = (best_time([*tool, *arguments]) for tool in ([PMGREP, "regex"], ["rg"]))
            same = our_output == their_output or "--color=always" in search
            agree &= same
            ratios.setdefault(name, {})[shown] = theirs / ours
            print(f"{ours * 1e3:6.0f} ms  rg {theirs * 1e3:6.0f} ms {theirs / ours:6.1f}x  {shown}{'' if same else '  DIFFERS'}", file=sys.stderr)
    summary(ratios)
    return 0 if agree and (is_table or all(min(some.values()) >= 1 / 1.5 for some in ratios.values())) else 1


if __name__ == "__main__":
    sys.exit(main())
