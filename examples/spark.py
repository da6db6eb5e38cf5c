#!/usr/bin/env python3
"""Spreads a search over Spark's executors, with the output and exit status of one process.

Usage: spark-submit spark.py LIST COMMAND [OPTION...] PATTERN

LIST holds one absolute path on each line. Every executor needs pmgrep on its PATH, and those files.
"""
import base64
import os
import shlex
import sys
from collections.abc import Iterable
from pathlib import Path

from pyspark import SparkContext

# RDD.pipe gives no exit status, and fails on output that is not UTF-8. So the output travels in
# base64, and the status follows it as the last line.
WRAPPER: str = 'pmgrep "$@" --threads 1 --files-from - | base64; echo "${PIPESTATUS[0]}"'
TASKS_PER_CORE: int = 4


def outcome(lines: Iterable[str]) -> list[tuple[bytes, int]]:
    *encoded, status = lines
    return [(base64.b64decode("".join(encoded)), int(status))]


def main() -> int:
    if len(sys.argv) < 4:
        print(__doc__, file=sys.stderr)
        return 2
    paths = Path(sys.argv[1]).read_text(encoding="utf-8").split("\n")
    command = shlex.join(["bash", "-c", WRAPPER, "bash", *sys.argv[2:]])
    with SparkContext(appName="pmgrep") as spark:
        tasks = spark.parallelize([path for path in paths if path], TASKS_PER_CORE * spark.defaultParallelism)
        outcomes = tasks.pipe(command, {"PATH": os.environ["PATH"]}, checkCode=True).mapPartitions(outcome).collect()
    sys.stdout.buffer.writelines(output for output, _ in outcomes)
    statuses = {status for _, status in outcomes}
    return 2 if statuses - {0, 1} else min(statuses)


if __name__ == "__main__":
    try:
        sys.exit(main())
    except Exception as error:  # Python's own status for this, 1, would mean "no match".
        print(f"spark.py: {error}", file=sys.stderr)
        sys.exit(2)
