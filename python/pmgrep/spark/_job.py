"""What a task does: it searches its files and pieces, with one thread. Nothing here needs Spark."""

import itertools
import logging
import os
import re
import tempfile
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack, closing, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from .._arguments import Option, Patterns, arguments, flags, path_list, values
from .._process import SearchError, messages
from .._results import Count, Hit, counts, hits
from ._files import LASTING_ERRORS, Fault, File, Source, faults_in, is_warning, opened
from ._layouts import Plain, can_split, layout_of
from ._options import RECORD_SYNTAX, may_split
from ._pieces import lines, records

# The command skips this mark. In front of a piece, it keeps the first line from being taken for another mark.
UTF8_MARK = b"\xef\xbb\xbf"
# These warnings mean that an input has, or may have, matches that are not reported.
HIDES_MATCHES = re.compile(r"binary file matches|not unpacked|may be cut off")


class Piece(NamedTuple):
    """A range of a file's bytes, which is the whole file unless that is split."""

    file: File
    start: int
    end: int
    lines_before: int | None = 0
    """None if they were not counted, or could not be."""

    @property
    def is_whole(self) -> bool:
        return self.start == 0 and self.end == self.file.size


class PlacedCount(NamedTuple):
    place: int
    """The row's place in its process's tally, which tells a repeated pattern from its twin."""
    row: Count


@dataclass(frozen=True)
class Job:
    pattern: Patterns
    options: Mapping[str, Option]
    storage_options: Mapping[str, Any]
    directory: str
    """The driver's working directory, against which local paths are read."""
    pattern_files: tuple[bytes, ...]
    """The contents of the `file` option's files, which only the driver need have."""

    @classmethod
    def of(cls, pattern: Patterns, options: Mapping[str, Option], storage_options: Mapping[str, Any]) -> "Job":
        """Compiles the search once, so that a bad pattern or option fails here and not in every task."""
        list(messages([*arguments("zgrep", pattern, options), "--files-from=-"], []))
        pattern_files = tuple(Path(str(path)).read_bytes() for path in values(options.get("file")))
        return cls(pattern, options, storage_options, os.getcwd(), pattern_files)

    def may_split(self, file: File) -> bool:
        """An indexed file stays whole, since a piece goes through a pipe, which no index serves."""
        if not file.is_remote and not self.options.get("no_index"):
            folders = Path(self.directory, file.path).resolve().parents
            if any(os.access(folder / ".pmgrep-index", os.R_OK) for folder in folders):
                return False
        return may_split(file.path, self.options)

    def can_split(self, file: File) -> bool:
        """A bad file stays whole, so that the search reports it once."""
        with suppress(*LASTING_ERRORS), opened(file, self.directory, self.storage_options) as source:
            return can_split(layout_of(source))
        return False

    def count_lines(self, piece: Piece) -> int | None:
        with suppress(*LASTING_ERRORS), opened(piece.file, self.directory, self.storage_options) as source:
            return sum(text.count(b"\n") for text in self._text(source, piece))
        return None

    def run(self, pieces: Iterable[Piece]) -> Iterator[Hit | PlacedCount | Fault]:
        with ExitStack() as stack:
            options = {"threads": 1, **self.options}
            if self.pattern_files:
                folder = stack.enter_context(tempfile.TemporaryDirectory())
                options["file"] = copies = [Path(folder, str(number)) for number in range(len(self.pattern_files))]
                for copy, contents in zip(copies, self.pattern_files, strict=True):
                    copy.write_bytes(contents)
            search = arguments("zgrep", self.pattern, options)
            named: dict[bool, list[str]] = {False: [], True: []}
            for piece in pieces:
                if piece.is_whole and not piece.file.is_remote:
                    named[piece.file.was_walked].append(piece.file.path)
                else:
                    yield from self._run_on_stream(search, piece)
            for was_walked, paths in named.items():
                if paths:
                    command = [*search, *self._binary_rule(was_walked), "--files-from=-"]
                    directory = None if all(map(os.path.isabs, paths)) else self.directory
                    yield from self._results(command, [path_list(paths)], set(paths), 0, directory)

    def _binary_rule(self, was_walked: bool) -> list[str]:
        """A task names every file, but must skip the binary ones that a walk would."""
        is_chosen = not self.options.keys().isdisjoint(["text", "search_binary", "binary_files", "skip_binary"])
        return ["--skip-binary"] if was_walked and not is_chosen else []

    def _run_on_stream(self, search: list[str], piece: Piece) -> Iterator[Hit | PlacedCount | Fault]:
        file = piece.file
        try:
            with opened(file, self.directory, self.storage_options) as source:
                if piece.is_whole:
                    reading = self._binary_rule(file.was_walked)
                    stdin: Iterator[bytes] = (data for _, data in Plain(source).read(0, source.size))
                else:
                    reading = ["--raw", "--text"]
                    stdin = itertools.chain([UTF8_MARK] if piece.start else [], self._text(source, piece))
                command = [*search, *reading, f"--label={file.path}", "--", "-"]
                yield from self._results(command, stdin, {file.path}, piece.lines_before)
        except LASTING_ERRORS as error:
            yield Fault.of(file.path, error)

    def _text(self, source: Source, piece: Piece) -> Iterator[bytes]:
        if self.options.get("record_start") is None:
            return lines(layout_of(source), piece.start, piece.end)
        return records(layout_of(source), piece.start, piece.end, self._first_record)

    def _first_record(self, text: Iterable[bytes]) -> int | None:
        """The command is asked, since Python's regexes are not its own."""
        syntax = {name: option for name, option in self.options.items() if name in RECORD_SYNTAX}
        search = arguments("regex", str(self.options["record_start"]), syntax)
        command = [*search, *flags({"raw": True, "text": True, "max_count": 1, "threads": 1}), "--", "-"]
        found = [it for it in messages(command, itertools.chain([UTF8_MARK], text)) if it["type"] == "match"]
        return max(0, found[0]["data"]["absolute_offset"] - len(UTF8_MARK)) if found else None

    def _results(
        self,
        command: list[str],
        stdin: Iterable[bytes],
        paths: set[str],
        lines_before: int | None,
        directory: str | None = None,
    ) -> Iterator[Hit | PlacedCount | Fault]:
        warnings: list[str] = []
        try:
            with closing(messages(command, stdin, directory, warnings.append)) as output:
                if self.options.get("count_by"):
                    yield from itertools.starmap(PlacedCount, enumerate(counts(output)))
                else:
                    for hit in hits(output):
                        is_numbered = lines_before is not None and self.options.get("line_number")
                        yield hit._replace(line=(lines_before or 0) + hit.line if is_numbered and hit.line else None)
        except SearchError as error:
            warnings = str(error).split("\n")
            errors = [it for it in warnings if not is_warning(it)]
            faults = faults_in(errors, paths)
            # A failure that names no file, such as a lack of memory, may not happen on another try.
            if error.status != 2 or not faults or len(faults) < len(errors):
                raise
            yield from faults
            warnings = list(filter(is_warning, warnings))
        for warning in warnings:
            if HIDES_MATCHES.search(warning):
                yield from faults_in([warning], paths)
            else:
                logging.getLogger("pmgrep").warning("%s", warning)
