"""Turns a range of a file's bytes into whole lines or records.

The pieces of adjoining ranges join into the file's text. Each task works out its own piece: it leaves out
what continues from the range before, and reads past its range to finish what it began.
"""

from collections.abc import Callable, Iterable, Iterator
from typing import TypeAlias

from ._files import BadFile
from ._layouts import DAMAGED, Layout

# Gives the offset of the first line of a text that starts a record, if one does.
RecordFinder: TypeAlias = Callable[[Iterable[bytes]], int | None]


def lines(layout: Layout, start: int, end: int) -> Iterator[bytes]:
    """The text of the range's blocks from after its first LF, and on to the first LF of later blocks."""
    first = layout.find(start, end)
    if first is None:
        if start == 0:
            raise BadFile(DAMAGED)
        return
    is_skipping = start > 0
    has_left_range = False
    for block, text in layout.read(first, end):
        if block < end and not is_skipping:
            yield text
            continue
        line_end = text.find(b"\n") + 1
        if block < end:
            if line_end:
                is_skipping = False
                yield text[line_end:]
            continue
        # The next piece must start at this very block. It would pass over a damaged one without a word.
        if not has_left_range and layout.find(end, block + 1) != block:
            raise BadFile(DAMAGED)
        has_left_range = True
        if is_skipping:
            return
        yield text[:line_end] if line_end else text
        if line_end:
            return


def records(layout: Layout, start: int, end: int, first_record: RecordFinder) -> Iterator[bytes]:
    """The records that start among the lines of the range."""
    skipped = first_record(lines(layout, start, end)) if start > 0 else 0
    if skipped is None:
        return
    for text in lines(layout, start, end):
        yield text[skipped:]
        skipped = max(0, skipped - len(text))
    size = layout.source.size
    wanted = first_record(lines(layout, end, size))
    for text in lines(layout, end, size):
        yield text[:wanted]
        if wanted is not None and (wanted := wanted - len(text)) <= 0:
            return
