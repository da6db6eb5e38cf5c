"""Reads hits and counts from the command's JSON messages."""

import base64
import os
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from ._process import Message


class Span(NamedTuple):
    """A match. `start` and `end` count the characters of its hit's text, so they slice it."""

    start: int
    end: int
    cost: int
    pattern: int
    """The place of the pattern among those given, from 0."""
    replacement: str | None = None
    strand: str | None = None


class Hit(NamedTuple):
    """A selected line or row, or a line of context."""

    path: str
    """The file, or `archive!member`."""
    line: int | None
    text: str
    """The text without its last line ending. A byte that is not UTF-8 is as `surrogateescape` has it."""
    spans: tuple[Span, ...]
    cost: int | None
    """The least cost of a span, which is 0 in an exact search. It is None if there is no span."""
    pattern: int | None
    """The first pattern that has a span of that cost."""
    fields: dict[str, Any]
    """The values that `select` names, with None for a missing one."""
    is_context: bool


class Count(NamedTuple):
    """A row of a tally."""

    value: str
    total: int


def _decode(data: bytes) -> str:
    return data.decode("utf-8", "surrogateescape")


def _text(data: dict[str, str]) -> str:
    return data["text"] if "text" in data else _decode(base64.b64decode(data["bytes"]))


def _spans(text: str, submatches: list[Message]) -> tuple[Span, ...]:
    offsets = {it[side]: it[side] for it in submatches for side in ("start", "end")}
    if not text.isascii():
        encoded = text.encode("utf-8", "surrogateescape")
        previous = characters = 0
        for offset in sorted(offsets):
            characters += len(_decode(encoded[previous:offset]))
            offsets[offset], previous = characters, offset
    return tuple(
        Span(
            offsets[it["start"]],
            offsets[it["end"]],
            it.get("cost", 0),
            it.get("pattern", 0),
            _text(it["replacement"]) if "replacement" in it else None,
            it.get("strand"),
        )
        for it in submatches
    )


def hits(messages: Iterable[Message]) -> Iterator[Hit]:
    for message in messages:
        if message["type"] not in ("match", "context"):
            continue
        data = message["data"]
        path, text = data["path"], _text(data["lines"])
        spans = _spans(text, data["submatches"])
        cost, pattern = min((it.cost, it.pattern) for it in spans) if spans else (None, None)
        yield Hit(
            path["text"] if "text" in path else os.fsdecode(base64.b64decode(path["bytes"])),
            data["line_number"],
            text[:-2] if text.endswith("\r\n") else text.removesuffix("\n"),
            spans,
            cost,
            pattern,
            data.get("fields", {}),
            message["type"] == "context",
        )


def counts(messages: Iterable[Message]) -> Iterator[Count]:
    for message in messages:
        if message["type"] == "count":
            value = message["data"]["value"]
            yield Count(value if isinstance(value, str) else _text(value), message["data"]["count"])
