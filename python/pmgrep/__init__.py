"""Runs the pmgrep command, and gives its results as Python values.

A keyword stands for the command's long option of that name: `max_cost=1` is `--max-cost=1`, and
`ignore_case=True` is `--ignore-case`. A list repeats an option. `and_` and `not_` end in an
underscore, since Python reserves those words. `pmgrep.spark` runs the same searches on a cluster.
"""

from collections.abc import Generator
from contextlib import closing

from ._arguments import Command, Option, Paths, Patterns, arguments, path_list
from ._process import Message, SearchError, SearchWarning, executable, messages
from ._results import Count, Hit, Span, counts, hits

__all__ = ["Count", "Hit", "SearchError", "SearchWarning", "Span", "count_by", "executable", "search"]


def search(
    pattern: Patterns, paths: Paths, *, command: Command = "zgrep", **options: Option
) -> Generator[Hit, None, None]:
    """Yields the hits in files and directories as they come, in the command's order.

    `pattern` is a pattern, a list of them, or None to select by fields and times alone. The process
    starts when the first hit is asked for, and ends when the iterator is closed or dropped.

    Raises SearchError, after the hits that were found, if a file or an option is bad.
    """
    if options.get("count_by"):
        raise ValueError("search() yields hits; pmgrep.count_by() gives a tally")
    with closing(_run(command, pattern, paths, {"line_buffered": True, **options})) as output:
        yield from hits(output)


def count_by(
    what: str, pattern: Patterns, paths: Paths, *, command: Command = "zgrep", **options: Option
) -> list[Count]:
    """Returns the tally of `--count-by`. `what` is "match", "pattern", ".FIELD", "minute", "hour" or "day"."""
    return list(counts(_run(command, pattern, paths, {**options, "count_by": what})))


def _run(
    command: Command, pattern: Patterns, paths: Paths, options: dict[str, Option]
) -> Generator[Message, None, None]:
    return messages([*arguments(command, pattern, options), "--files-from=-"], [path_list(paths)])
