"""Runs `pmgrep zgrep` on Spark's executors, over local paths and fsspec URLs.

It needs the extra `pmgrep[spark]` on the driver and on every executor. Patterns and keywords are those of
`pmgrep.search`. Both functions also take these:

- `session`: the SparkSession, if not the active one.
- `storage_options`: what fsspec needs to reach the URLs, such as `endpoint_url`.
- `task_bytes`: how many bytes of input, as stored, a task should get.
- `with_faults`: if true, a bad file does not fail the job. The result is then a pair, whose second
  DataFrame has the `path` and `message` of each fault. One run is stored on the executors' disks for both.

The inputs are listed by the call. They are searched when an action asks for the result.
"""

import json
import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any, Literal, overload

from pyspark import StorageLevel
from pyspark.sql import Column, DataFrame, SparkSession, functions

from .._arguments import Option, Paths, Patterns
from .._process import SearchError
from .._results import Hit
from ._files import Fault
from ._job import Job, Piece, PlacedCount
from ._options import TIME_TALLIES, UNDIVIDED, given
from ._plan import Answer, Item, plan

__all__ = ["count_by", "search"]

_HIT = """path string, line long, text string,
    spans array<struct<start: int, end: int, cost: int, pattern: int, replacement: string, strand: string>>,
    cost int, pattern int, fields map<string, string>, is_context boolean"""
_COUNT = "place int, value string, total long"
_SURROGATE = re.compile("[\ud800-\udfff]")


@overload
def search(
    pattern: Patterns, paths: Paths, *, with_faults: Literal[False] = False, **options: Any
) -> DataFrame: ...
@overload
def search(
    pattern: Patterns, paths: Paths, *, with_faults: Literal[True], **options: Any
) -> tuple[DataFrame, DataFrame]: ...
def search(
    pattern: Patterns, paths: Paths, *, with_faults: bool = False, **options: Any
) -> DataFrame | tuple[DataFrame, DataFrame]:
    """Returns the hits in no order, with a column for each attribute of `pmgrep.Hit`.

    `line` is null unless `line_number=True` is given, for which the call reads the split files once more.
    A value of `fields` that is not a string is written as JSON. A byte that is not UTF-8 becomes U+FFFD.
    """
    if options.get("count_by"):
        raise ValueError("search() returns hits; pmgrep.spark.count_by() gives a tally")
    hits, faults = _run(pattern, paths, _HIT, with_faults, **options)
    return (hits, faults) if with_faults else hits


@overload
def count_by(
    what: str, pattern: Patterns, paths: Paths, *, with_faults: Literal[False] = False, **options: Any
) -> DataFrame: ...
@overload
def count_by(
    what: str, pattern: Patterns, paths: Paths, *, with_faults: Literal[True], **options: Any
) -> tuple[DataFrame, DataFrame]: ...
def count_by(
    what: str, pattern: Patterns, paths: Paths, *, with_faults: bool = False, **options: Any
) -> DataFrame | tuple[DataFrame, DataFrame]:
    """Returns the `value` and `total` of each row of `pmgrep.count_by`, in its order. Each task counts its own input."""
    # A value may be among the first of all and among the first of no task.
    top = options.pop("top", None)
    counts, faults = _run(pattern, paths, _COUNT, with_faults, count_by=what, **options)
    keys = ["place", "value"] if what == "pattern" else ["value"]
    order: list[Column] = [functions.asc(key) for key in keys]
    if what != "pattern" and what not in TIME_TALLIES:
        order.insert(0, functions.desc("total"))
    tally = counts.groupBy(keys).agg(functions.sum("total").alias("total")).orderBy(order).select("value", "total")
    if top is not None:
        tally = tally.limit(top)
    return (tally, faults) if with_faults else tally


def _run(
    pattern: Patterns,
    paths: Paths,
    schema: str,
    with_faults: bool,
    /,
    session: SparkSession | None = None,
    storage_options: Mapping[str, Any] | None = None,
    task_bytes: int | None = None,
    **options: Option,
) -> tuple[DataFrame, DataFrame]:
    options = given(options)
    if refused := sorted(UNDIVIDED.intersection(options)):
        raise ValueError(f"{refused[0]} cannot be divided among tasks")
    job = Job.of(pattern, options, storage_options or {})
    session = session or SparkSession.builder.getOrCreate()
    context = session.sparkContext

    def spread(function: Callable[[Item], Answer], items: Sequence[Item], /) -> list[Answer]:
        slices = min(len(items), 16 * context.defaultParallelism)
        return context.parallelize(items, slices).map(function).collect() if items else []

    tasks, faults = plan(job, paths, task_bytes, context.defaultParallelism, spread)
    if not with_faults and faults:
        raise _error(faults)

    def rows(task: Iterable[Piece] | Fault) -> Iterator[tuple[Any, Any]]:
        for result in [task] if isinstance(task, Fault) else job.run(task):
            if not isinstance(result, Fault):
                yield _row(result), None
            elif with_faults:
                yield None, (_valid(result.path), _valid(result.message))
            else:
                raise _error([result])

    work: list[Iterable[Piece] | Fault] = [*tasks, *faults]
    partitions = context.parallelize(work, max(1, len(tasks))).flatMap(rows)
    both_schemas = f"result struct<{schema}>, fault struct<path string, message string>"
    both = session.createDataFrame(partitions, both_schemas, verifySchema=False)
    if with_faults:
        both = both.persist(StorageLevel.DISK_ONLY)
    # Several pieces of a file may meet one fault.
    return both.where("fault is null").select("result.*"), both.where("fault is not null").select("fault.*").distinct()


def _error(faults: Iterable[Fault]) -> SearchError:
    return SearchError("\n".join(_valid(f"pmgrep: {path}: {message}") for path, message in faults))


def _valid(text: str) -> str:
    """Spark's strings are Unicode. One character stands for each bad byte, so the spans still hold."""
    return text if text.isascii() else _SURROGATE.sub("\ufffd", text)


def _field(value: Any) -> str | None:
    if value is None:
        return None
    return _valid(value if isinstance(value, str) else json.dumps(value, ensure_ascii=False, separators=(",", ":")))


def _row(result: Hit | PlacedCount) -> tuple[Any, ...]:
    if isinstance(result, PlacedCount):
        return result.place, _valid(result.row.value), result.row.total
    path, line, text, spans, cost, pattern, fields, is_context = result
    plain_spans = [(*it[:4], it.replacement and _valid(it.replacement), it.strand) for it in spans]
    values = {name: _field(value) for name, value in fields.items()}
    return _valid(path), line, _valid(text), plain_spans, cost, pattern, values, is_context
