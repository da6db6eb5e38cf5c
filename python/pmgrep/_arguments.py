"""Turns Python values into the command's arguments."""

import os
from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from typing import Literal, TypeAlias

Command: TypeAlias = Literal["zgrep", "regex", "approx", "subseq"]
Patterns: TypeAlias = str | Sequence[str] | None
Path: TypeAlias = str | os.PathLike[str]
Paths: TypeAlias = Path | Iterable[Path]
Value: TypeAlias = int | Path | date
Option: TypeAlias = bool | Value | Sequence[Value] | None


def values(option: Option) -> Sequence[Value]:
    """The values of an option, of which there are none if it is not given."""
    if option is None or option is False:
        return []
    return [option] if isinstance(option, str) or not isinstance(option, Sequence) else option


def flags(options: Mapping[str, Option]) -> list[str]:
    """Joins each value to its name, so that none can be taken for an option."""
    words = []
    for name, option in options.items():
        flag = "--" + name.rstrip("_").replace("_", "-")
        texts = [os.fspath(it) if isinstance(it, os.PathLike) else str(it) for it in values(option)]
        if option is True:
            words.append(flag)
        elif name == "select" and texts:
            words.append(f"{flag}={','.join(texts)}")
        else:
            words += [f"{flag}={text}" for text in texts]
    return words


def arguments(command: Command, pattern: Patterns, options: Mapping[str, Option]) -> list[str]:
    """The arguments of a search that writes JSON, without its inputs."""
    name: str = command
    if not values(pattern) and not values(options.get("file")):
        if pattern is not None:
            # An empty list matches nothing, as an empty file of patterns does.
            options = {**options, "file": os.devnull}
        elif command == "zgrep":
            name = "filter"
        else:
            raise ValueError(f"{command} needs a pattern")
    return [name, "--no-config", "--json", *flags({"regexp": pattern}), *flags(options)]


def path_names(paths: Paths) -> list[str]:
    names = [os.fspath(paths)] if isinstance(paths, (str, os.PathLike)) else [os.fspath(it) for it in paths]
    for name in names:
        if not name or "\0" in name:
            raise ValueError(f"{name!r} is not a path")
    # The command would take a lone dash for its standard input.
    return ["./-" if name == "-" else name for name in names]


def path_list(paths: Paths) -> bytes:
    """The paths as `--files-from` reads them, which has no limit on their number."""
    return b"".join(os.fsencode(name) + b"\0" for name in path_names(paths))
