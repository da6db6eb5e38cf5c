"""Finds the command, runs it, and turns its exit status into an exception."""

import functools
import importlib.metadata
import json
import os
import shutil
import subprocess
import tempfile
import threading
import warnings
from collections.abc import Callable, Generator, Iterable, Sequence
from contextlib import closing, suppress
from typing import IO, Any, TypeAlias

Message: TypeAlias = dict[str, Any]


class SearchError(Exception):
    """The command failed. `status` is 2, or the negated number of the signal that ended it."""

    def __init__(self, message: str, status: int = 2) -> None:
        super().__init__(message)
        self.status = status


class SearchWarning(UserWarning):
    """What the command said on standard error, in a run that did not fail."""


@functools.cache
def executable() -> str:
    """The path of the command that was installed with this package, or else of the one on the PATH."""
    with suppress(importlib.metadata.PackageNotFoundError):
        for file in importlib.metadata.files("pmgrep") or []:
            if file.name in ("pmgrep", "pmgrep.exe") and os.path.isfile(path := str(file.locate())):
                return os.path.abspath(path)
    if found := shutil.which("pmgrep"):
        return os.path.abspath(found)
    raise FileNotFoundError("the pmgrep command is neither installed with this package nor on the PATH")


def warn(message: str) -> None:
    warnings.warn(message, SearchWarning, stacklevel=2)


class _Feeder(threading.Thread):
    """Writes a process's input while its output is being read, so that neither pipe can block both."""

    def __init__(self, chunks: Iterable[bytes], pipe: IO[bytes]) -> None:
        super().__init__(daemon=True)
        self.chunks = chunks
        self.pipe = pipe
        self.error: BaseException | None = None

    def run(self) -> None:
        try:
            for chunk in self.chunks:
                try:
                    self.pipe.write(chunk)
                except OSError:
                    # The process has stopped reading, and its exit status says whether it was right to.
                    break
        except BaseException as error:  # noqa: BLE001  # The thread that reads the output raises it.
            self.error = error
        finally:
            with suppress(OSError):
                self.pipe.close()


def output(
    arguments: Sequence[str],
    stdin: Iterable[bytes],
    directory: str | None = None,
    on_warning: Callable[[str], None] = warn,
) -> Generator[bytes, None, None]:
    """Yields the lines that the command prints. A failure to produce `stdin` is raised after them."""
    with tempfile.TemporaryFile() as stderr:
        process = subprocess.Popen(
            [executable(), *arguments], stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=stderr, cwd=directory
        )
        assert process.stdin and process.stdout
        feeder = _Feeder(stdin, process.stdin)
        try:
            feeder.start()
            yield from process.stdout
            process.wait()
        finally:
            process.kill()
            process.wait()
            process.stdout.close()
        feeder.join()
        stderr.seek(0)
        said = os.fsdecode(stderr.read()).strip()
    if feeder.error:
        raise feeder.error
    if process.returncode not in (0, 1):
        raise SearchError(said or f"pmgrep ended with status {process.returncode}", process.returncode)
    for line in filter(None, said.split("\n")):
        on_warning(line)


def messages(
    arguments: Sequence[str],
    stdin: Iterable[bytes],
    directory: str | None = None,
    on_warning: Callable[[str], None] = warn,
) -> Generator[Message, None, None]:
    with closing(output(arguments, stdin, directory, on_warning)) as lines:
        for line in lines:
            # A line without its end comes from a process that died, and `output` is about to say so.
            if line.endswith(b"\n"):
                if not line.startswith(b'{"'):
                    raise ValueError(f"an option made pmgrep print {line[:80]!r} in place of JSON")
                yield json.loads(line.decode())
