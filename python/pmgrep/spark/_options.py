"""Which options allow a search to be divided, and how far."""

import re
from collections.abc import Mapping

from .._arguments import Option, values


def _names(text: str) -> frozenset[str]:
    return frozenset(text.split())


# These compare the inputs with each other, or would hide a fault.
UNDIVIDED = _names("best merge sort sortr quiet no_messages files_from label")
# These choose among local files, which the driver lists.
WALK = _names("""
    glob iglob glob_case_insensitive type type_not type_add type_clear include exclude exclude_from exclude_dir
    hidden unrestricted no_ignore no_ignore_dot no_ignore_vcs no_ignore_exclude no_ignore_global no_ignore_parent
    no_ignore_files no_require_git ignore_file ignore_file_case_insensitive max_depth max_filesize one_file_system
    follow dereference_recursive directories devices
""")
# Of those, these could not be honoured for a URL.
LOCAL_ONLY = WALK - _names("hidden no_ignore") | _names("pre pre_glob trust_index")
RECORD_SYNTAX = _names("extended_regexp basic_regexp perl_regexp pcre2 no_unicode binary no_crlf")
FIELDS = _names("field where select parse format")
# Under these, each line or record is judged by itself. An option that is not known keeps files whole.
LINE_BY_LINE = WALK | RECORD_SYNTAX | FIELDS | _names("""
    file fixed_strings ignore_case smart_case word_regexp line_regexp invert_match ignore_accents and not
    max_cost min_cost cost_insert cost_delete cost_substitute hamming swaps iupac both_strands
    each_pattern show_pattern overlapping exact_prefix exact_suffix replace only_matching count_by record_start
    line_number text skip_binary search_binary search_zip no_index threads engine max_line_size
""")

TIME_TALLIES = ("minute", "hour", "day")
CSV_NAME = re.compile(r"\.[ct]sv(\.[^/]*)?$", re.IGNORECASE)


def given(options: Mapping[str, Option]) -> dict[str, Option]:
    return {name.rstrip("_"): option for name, option in options.items() if values(option)}


def may_split(path: str, options: Mapping[str, Option]) -> bool:
    """A CSV row needs its header and the quotes before it, and a line may take its time from one before it."""
    tally = str(options.get("count_by", ""))
    reads_fields = not FIELDS.isdisjoint(options) or tally.startswith(".")
    is_csv = options["format"] == "csv" if "format" in options else reads_fields and CSV_NAME.search(path)
    return LINE_BY_LINE.issuperset(options) and not is_csv and tally not in TIME_TALLIES
