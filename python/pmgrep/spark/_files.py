"""Lists the inputs of a job, and reads ranges of their bytes."""

import os
import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import IO, Any, NamedTuple

import fsspec

from .._arguments import Option, flags, path_list, values
from .._process import SearchError, output

SMALLEST_READ = 64 << 10
LARGEST_READ = 8 << 20
ARCHIVE_NAME = re.compile(r"\.(tar(\.\w+)?|t[gx]z|tbz2?|tzst|zip|[jwe]ar|whl|apk|7z|cpio(\.\w+)?|rpm|deb)$", re.IGNORECASE)


class BadFile(Exception):
    """A file is damaged or has changed, so that another try would fail too."""


# Any other error, such as a lost connection, is left to Spark's retries.
LASTING_ERRORS = (BadFile, FileNotFoundError, PermissionError, IsADirectoryError, NotADirectoryError)


class File(NamedTuple):
    path: str
    size: int
    version: str
    """Tells the file that was listed from another that takes its name."""
    was_walked: bool

    @property
    def is_remote(self) -> bool:
        return is_url(self.path)


class Fault(NamedTuple):
    path: str
    message: str

    @classmethod
    def of(cls, path: str, error: Exception) -> "Fault":
        if isinstance(error, FileNotFoundError):
            return cls(path, "No such file or directory")
        return cls(path, getattr(error, "strerror", None) or str(error))


def is_url(path: str) -> bool:
    return "://" in path


def is_warning(line: str) -> bool:
    return ": warning: " in line


def faults_in(stderr: Iterable[str], paths: set[str]) -> list[Fault]:
    """Reads the command's messages about these paths, and about the files and members below them."""
    faults = []
    for line in stderr:
        text = line.removeprefix("pmgrep: ")
        for end, character in enumerate(text):
            is_named = character in ":!/" and (text[:end] in paths or text[: end + 1] in paths)
            if is_named and (colon := text.find(": ", end)) >= 0:
                faults.append(Fault(text[:colon], text[colon + 2 :]))
                break
    return faults


def _walk(directory: str, options: Mapping[str, Option]) -> tuple[list[str], list[Fault]]:
    """The command walks a directory, so the rules for hidden, ignored and filtered files are its own."""
    arguments = ["zgrep", "--no-config", "--files", "--null", *flags(options), "--files-from=-"]
    listing, faults = bytearray(), []
    try:
        for line in output(arguments, [path_list(directory)]):
            listing += line
    except SearchError as error:
        if error.status != 2:
            raise
        errors = [it for it in str(error).split("\n") if not is_warning(it)]
        faults = faults_in(errors, {directory}) or [Fault(directory, str(error))]
    return os.fsdecode(bytes(listing)).split("\0")[:-1], faults


def _without_including_filters(options: Mapping[str, Option]) -> dict[str, Option]:
    kept = {name: option for name, option in options.items() if name not in ("type", "include")}
    for name in kept.keys() & {"glob", "iglob"}:
        kept[name] = [it for it in values(kept[name]) if str(it).startswith("!")]
    return kept


def list_local(path: str, walk_options: Mapping[str, Option]) -> Iterator[File | Fault]:
    is_directory = os.path.isdir(path)
    names, faults = _walk(path, walk_options) if is_directory else ([path], [])
    yield from faults
    wider = _without_including_filters(walk_options)
    if is_directory and flags(wider) != flags(walk_options):
        # A search opens any archive for the members that a filter names, but `--files` does not list it.
        names += sorted(set(filter(ARCHIVE_NAME.search, _walk(path, wider)[0])).difference(names))
    for name in names:
        try:
            status = os.stat(name)
        except OSError as error:
            yield Fault.of(name, error)
        else:
            yield File(name, status.st_size, str(status.st_ino), is_directory)


def _version(details: Mapping[str, Any]) -> str:
    return next((str(details[key]).strip('"') for key in ("ETag", "etag", "generation") if key in details), "")


def list_remote(url: str, storage_options: Mapping[str, Any], takes_hidden: bool) -> Iterator[File | Fault]:
    """Lists an object, those below a prefix, or those that a glob matches. fsspec follows the pages."""
    store, path = fsspec.url_to_fs(url, **storage_options)
    store.invalidate_cache()
    try:
        is_glob = any(it in path for it in "*?[") and not store.exists(path)
        found = store.glob(path, detail=True) if is_glob else store.find(path, detail=True)
        if not found and (is_glob or not store.exists(path)):
            raise FileNotFoundError(url)
        if is_glob:
            for name in [name for name, details in found.items() if details["type"] == "directory"]:
                found |= store.find(name, detail=True)
    except LASTING_ERRORS as error:
        yield Fault.of(url, error)
        return
    for name, details in sorted(found.items()):
        below = name.removeprefix(os.path.commonprefix([name, path]).rpartition("/")[0] if is_glob else path)
        is_hidden = "/." in "/" + below
        # Some programs write an empty object whose name ends in a slash, to stand for a folder.
        if details["type"] == "file" and not name.endswith("/") and (takes_hidden or not is_hidden):
            yield File(store.unstrip_protocol(name), details["size"], _version(details), name != path)


class Source:
    """The bytes that a file had when it was listed. Reads grow while they follow one another."""

    def __init__(self, stream: IO[bytes], size: int) -> None:
        self.size = size
        self._stream = stream
        self._start = 0
        self._window = b""

    def read(self, start: int, length: int) -> bytes:
        """Returns fewer bytes only at the end of the file."""
        end = min(start + length, self.size)
        if start >= end:
            return b""
        window_end = self._start + len(self._window)
        if start < self._start or end > window_end:
            ahead = min(2 * len(self._window), LARGEST_READ) if self._start <= start <= window_end else 0
            wanted = min(max(length, ahead, SMALLEST_READ), self.size - start)
            self._stream.seek(start)
            window = self._stream.read(wanted)
            if len(window) < wanted:
                raise BadFile("the file has shrunk since it was listed")
            self._start, self._window = start, window
        return self._window[start - self._start : end - self._start]


@contextmanager
def opened(file: File, directory: str, storage_options: Mapping[str, Any]) -> Iterator[Source]:
    if file.is_remote:
        store, path = fsspec.url_to_fs(file.path, **storage_options)
        store.invalidate_cache(path)
        stream = store.open(path, "rb", cache_type="none")
    else:
        stream = open(os.path.join(directory, file.path), "rb")  # noqa: SIM115  # It is closed below.
    with stream:
        version = _version(getattr(stream, "details", {})) if file.is_remote else str(os.fstat(stream.fileno()).st_ino)
        if version and file.version and version != file.version:
            raise BadFile("the file has been replaced since it was listed")
        yield Source(stream, file.size)
