#!/usr/bin/env python3
"""The tables of docs/batch.md. They need Java, and a Python that has the wheel with its extra `spark`."""
import os
import signal
import socket
import subprocess
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

import pmgrep
import pmgrep.spark
import pyspark
from pyspark.sql import SparkSession
from tables import heading, print_table, rounded, row

LOOPBACK = "127.0.0.1"
PATTERN = "checksum mismatch"


def free_port() -> int:
    with socket.create_server((LOOPBACK, 0)) as server:
        return int(server.getsockname()[1])


def kill(process: subprocess.Popen[bytes]) -> None:
    with suppress(ProcessLookupError):
        os.killpg(process.pid, signal.SIGKILL)
    process.wait()


@contextmanager
def daemon(role: str, *arguments: str) -> Iterator[subprocess.Popen[bytes]]:
    """It has a process group of its own, so that its executors end with it."""
    launcher = Path(pyspark.__file__).parent / "bin/spark-class"
    command = [str(launcher), f"org.apache.spark.deploy.{role}", "--host", LOOPBACK, "--webui-port", str(free_port())]
    process = subprocess.Popen([*command, *arguments], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL,
                               start_new_session=True)
    try:
        yield process
    finally:
        kill(process)


def session(master: str) -> SparkSession:
    builder = SparkSession.builder.master(master).config("spark.ui.enabled", "false")
    builder = builder.config("spark.ui.showConsoleProgress", "false").config("spark.driver.host", LOOPBACK)
    return builder.config("spark.driver.bindAddress", LOOPBACK).getOrCreate()


def costs(folder: Path) -> None:
    """On one core, so that a time is also a cost."""
    text = Path("service.log").read_bytes()
    for number in range(12):
        (folder / f"{number}.log").write_bytes(text)
    heading("job, on one core", "stored MB", "tasks", "seconds", "one process, seconds")
    with session("local[1]"):
        pmgrep.spark.search(PATTERN, "service.log").count()
        for label, paths, pattern, task_bytes in [
            ("a rare phrase in a plain file, in tiny tasks", [Path("service.log")], PATTERN, 1 << 20),
            ("a rare phrase in whole plain files", sorted(folder.iterdir()), PATTERN, 128 << 20),
            ("the same in split plain files", sorted(folder.iterdir()), PATTERN, 64 << 20),
            ("the same in gzip files", sorted(Path("logs").iterdir()), PATTERN, 128 << 20),
            ("a common word in a plain file", [Path("service.log")], "Windows", 128 << 20),
        ]:
            began = time.perf_counter()
            hits = pmgrep.spark.search(pattern, paths, task_bytes=task_bytes)
            count = hits.count()
            middle = time.perf_counter()
            if count != sum(1 for _ in pmgrep.search(pattern, paths, threads=1)):
                sys.exit(f"the answers differ: {label}")
            seconds = [rounded(middle - began), rounded(time.perf_counter() - middle)]
            size = sum(path.stat().st_size for path in paths)
            row(f"{label} (hits: {count:,})", rounded(size / 1e6), str(hits.rdd.getNumPartitions()), *seconds)


def cluster(folder: Path) -> None:
    """A standalone cluster of two workers, of which one is killed once a quarter of the tasks are done."""
    port = free_port()
    master = f"spark://{LOOPBACK}:{port}"
    with ExitStack() as stack:
        stack.enter_context(daemon("master.Master", "--port", str(port)))
        workers = [stack.enter_context(daemon("worker.Worker", "-c", "1", "-m", "1G", "-d", str(folder / name), master))
                   for name in "ab"]
        tracker = stack.enter_context(session(master)).sparkContext.statusTracker()
        hits = pmgrep.spark.search(" 500 ", "service.log", task_bytes=1 << 20, line_number=True)
        killed_after: list[int] = []

        def kill_a_worker() -> None:
            while not killed_after:
                for stage in filter(None, map(tracker.getStageInfo, tracker.getActiveStageIds())):
                    if stage.numActiveTasks == len(workers) and 4 * stage.numCompletedTasks >= stage.numTasks:
                        kill(workers[0])
                        killed_after.append(stage.numCompletedTasks)
                time.sleep(0.05)

        threading.Thread(target=kill_a_worker, daemon=True).start()
        found = sorted((hit.line, hit.text) for hit in hits.collect())
        if not killed_after or found != [(hit.line, hit.text) for hit in pmgrep.search(" 500 ", "service.log")]:
            sys.exit("no worker was killed in time, or the answers differ")
        print(f"On a standalone cluster of Spark {pyspark.__version__} with two workers on one machine, one was killed "
              f"after {killed_after[0]} of {hits.rdd.getNumPartitions()} tasks. The {len(found):,} hits and their line "
              "numbers were those of one process.")


if __name__ == "__main__":
    os.environ.update(SPARK_LOCAL_IP=LOOPBACK, PYSPARK_PYTHON=sys.executable)
    print_table({"costs": costs, "cluster": cluster})
