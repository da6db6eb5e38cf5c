"""Deals the inputs out into tasks of about equal size. Nothing here needs Spark."""

import itertools
from collections.abc import Callable, Sequence
from typing import NamedTuple, Protocol, TypeVar

from .._arguments import Paths, path_names
from ._files import Fault, File, is_url, list_local, list_remote
from ._job import Job, Piece
from ._options import LOCAL_ONLY, WALK

# Unless the caller says, a task has an equal share for each core, within these bounds. Spark's own readers
# have the same ones, and weigh the opening of a file in the same way.
SMALLEST_TASK = 4 << 20
LARGEST_TASK = 128 << 20
# What it costs to open a file, as the number of bytes that could be searched meanwhile.
LOCAL_OPENING = 16 << 10
REMOTE_OPENING = 1 << 20

Item = TypeVar("Item")
Answer = TypeVar("Answer")


class Mapper(Protocol):
    """Calls a function for each item, wherever the tasks will run."""

    def __call__(self, function: Callable[[Item], Answer], items: Sequence[Item], /) -> list[Answer]: ...


class Plan(NamedTuple):
    tasks: list[list[Piece]]
    faults: list[Fault]


def _weight(piece: Piece) -> int:
    return piece.end - piece.start + (REMOTE_OPENING if piece.file.is_remote else LOCAL_OPENING)


def _list(job: Job, paths: Paths) -> list[File | Fault]:
    walk_options = {name: option for name, option in job.options.items() if name in WALK}
    listed: list[File | Fault] = []
    for path in path_names(paths):
        if not is_url(path) or path.startswith("file://"):
            listed += list_local(path.removeprefix("file://"), walk_options)
        elif refused := sorted(LOCAL_ONLY.intersection(job.options)):
            raise ValueError(f"{refused[0]} applies only to local paths; a URL such as {path} may hold a glob")
        else:
            listed += list_remote(path, job.storage_options, bool(job.options.get("hidden")))
    return listed


def _split(file: File, task_bytes: int) -> list[Piece]:
    count = -(-file.size // task_bytes)
    cuts = [file.size * number // count for number in range(count + 1)]
    return [Piece(file, start, end, None) for start, end in itertools.pairwise(cuts)]


def _numbered(pieces: Sequence[Piece], line_counts: Sequence[int | None]) -> list[Piece]:
    """After a piece that is damaged, the numbers of a file's lines cannot be known."""
    numbered = []
    before: int | None = 0
    for piece, count in zip(pieces, line_counts, strict=True):
        before = 0 if piece.start == 0 else before
        numbered.append(piece._replace(lines_before=before))
        before = None if before is None or count is None else before + count
    return numbered


def _pack(pieces: Sequence[Piece], task_bytes: int) -> list[list[Piece]]:
    """Neighbours stay together, and the heaviest tasks come first, so that none starts late and ends last."""
    tasks = [[piece] for piece in pieces if _weight(piece) >= task_bytes]
    room = 0
    for piece in pieces:
        if (weight := _weight(piece)) < task_bytes:
            if weight > room:
                tasks.append([])
                room = task_bytes
            tasks[-1].append(piece)
            room -= weight
    return sorted(tasks, key=lambda task: sum(map(_weight, task)), reverse=True)


def plan(job: Job, paths: Paths, task_bytes: int | None, cores: int, spread: Mapper) -> Plan:
    listed = _list(job, paths)
    files = [it for it in listed if isinstance(it, File)]
    if task_bytes is None:
        share = -(-sum(_weight(Piece(file, 0, file.size)) for file in files) // cores)
        task_bytes = min(max(share, SMALLEST_TASK), LARGEST_TASK)
    elif task_bytes < 1024:
        raise ValueError("task_bytes must be at least 1024")
    large = [file for file in files if file.size > task_bytes and job.may_split(file)]
    split = set(itertools.compress(large, spread(job.can_split, large)))
    pieces = [piece for file in files if file in split for piece in _split(file, task_bytes)]
    if job.options.get("line_number") and not job.options.get("count_by"):
        pieces = _numbered(pieces, spread(job.count_lines, pieces))
    pieces += [Piece(file, 0, file.size) for file in files if file not in split]
    return Plan(_pack(pieces, task_bytes), [it for it in listed if isinstance(it, Fault)])
