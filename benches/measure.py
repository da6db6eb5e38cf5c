"""What the benchmark scripts share: the corpus, the binary and a timer."""
import hashlib
import os
import subprocess
import tempfile
import time
from pathlib import Path

HERE: Path = Path(__file__).resolve().parent
PMGREP: str = os.environ.get("PMGREP", str(HERE.parent / "target/release/pmgrep"))


def enter_corpus() -> None:
    os.chdir(subprocess.check_output([HERE / "corpus"], text=True).strip())


def use_peers() -> None:
    """Puts the rivals first on the PATH, so that every table has the versions that docs/internals/benchmarks.md names."""
    peers = subprocess.check_output([HERE / "peers"], text=True).strip()
    os.environ.update(PATH=f"{peers}:{os.environ['PATH']}", LC_ALL="C.UTF-8")


def best_time(command: list[str], limit: float = 60) -> tuple[float, str]:
    """The seconds of the fastest of up to five runs, and a digest of the output. Infinite past the limit."""
    times: list[float] = []
    with tempfile.TemporaryFile(dir="/dev/shm") as out:
        while len(times) < 5 and sum(times) < 1.5:
            out.seek(0)
            out.truncate()
            start = time.perf_counter()
            try:
                # With a pipe to wait on, the time limit is kept without polling.
                ran = subprocess.run(command, stdin=subprocess.DEVNULL, stdout=out, stderr=subprocess.PIPE, timeout=limit)
            except subprocess.TimeoutExpired:
                return float("inf"), ""
            times.append(time.perf_counter() - start)
            if ran.returncode not in (0, 1):
                raise RuntimeError(ran.stderr.decode())
        out.seek(0)
        return min(times), hashlib.file_digest(out, "sha1").hexdigest()


def speed(search: list[str], text: bytes) -> str:
    """MB/s on one thread without the start-up, on as much of the text as it takes to time. Empty if declined."""
    with tempfile.NamedTemporaryFile() as sample:
        command = [PMGREP, *search, "-j1", "-c", sample.name]
        try:
            start_up, size = best_time(command)[0], 1 << 14
        except RuntimeError:
            return ""
        while True:
            sample.write(text[sample.tell():size])
            sample.flush()
            seconds = best_time(command)[0] - start_up
            if seconds > 0.08 or size >= len(text):
                rate = sample.tell() / seconds / 1e6
                return f"{float(f'{rate:.2g}'):g}"
            size *= 4
