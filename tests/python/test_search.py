import os
import shutil
import sys
from datetime import datetime, timezone
from pathlib import Path

import pmgrep
import pytest
from pmgrep import Count, Hit, Span


def test_the_wheel_installs_the_command_beside_python():
    assert pmgrep.executable() == shutil.which("pmgrep", path=os.path.dirname(sys.executable))


def test_a_hit_has_spans_in_characters_and_its_cheapest_pattern():
    Path("a").write_bytes("none\né ".encode() + b"\xff timeot refused\r\n")
    [hit] = pmgrep.search(["timeout", "refused"], "a", max_cost=1)
    spans = (Span(4, 10, 1, 0), Span(11, 18, 0, 1))
    assert hit == Hit("a", 2, "é \udcff timeot refused", spans, 0, 1, {}, False)


def test_patterns_paths_and_values_are_never_options_or_shell_words():
    names = ["-", "-v", "$(true) 'x\n", os.fsdecode(b"\xff")]
    for name in names:
        Path(name).write_text("--help; $HOME =x\n--help -q\n")
    found = pmgrep.search("--help", names, fixed_strings=True, and_=["$HOME", "=x"], not_="-q")
    assert [hit.path for hit in found] == ["./-", *names[1:]]


def test_an_empty_list_of_patterns_or_paths_finds_nothing():
    Path("a").write_text("a\n")
    assert list(pmgrep.search([], "a")) == list(pmgrep.search("a", [])) == []
    assert len(list(pmgrep.search("", "a"))) == 1


def test_the_config_file_is_not_read(monkeypatch):
    Path("a").write_text("--ignore-case\n")
    monkeypatch.setenv("PMGREP_CONFIG_PATH", "a")
    assert list(pmgrep.search("IGNORE", "a")) == []


def test_context_and_replacements():
    Path("a").write_text("one\nid=7\n")
    before, hit = pmgrep.search(r"id=(\d)", "a", before_context=1, replace="$1")
    assert (before.text, before.is_context, before.cost) == ("one", True, None)
    assert hit.spans[0].replacement == "7"


def test_fields_and_times():
    Path("a").write_text('{"ts":"2025-03-04T09:00:00Z","u":{"id":"a"}}\n{"ts":"2025-03-05T09:00:00Z","u":{"id":"b"}}\n')
    [hit] = pmgrep.search(None, "a", since=datetime(2025, 3, 5, tzinfo=timezone.utc), select=["u.id", "gone"])
    assert (hit.line, hit.fields) == (2, {"u.id": "b", "gone": None})


def test_a_tally():
    Path("a").write_text("x=b\nx=a\nx=b\n")
    assert pmgrep.count_by(".x", None, "a") == [Count("b", 2), Count("a", 1)]


def test_a_bad_file_raises_after_the_hits_of_the_others():
    Path("a").write_text("a\n")
    found = pmgrep.search("a", ["gone", "a"])
    assert next(found).path == "a"
    with pytest.raises(pmgrep.SearchError, match="gone: No such file") as raised:
        next(found)
    assert raised.value.status == 2


@pytest.mark.parametrize(("pattern", "options", "says"), [("(", {}, "unclosed"), ("a", {"colur": 1}, "--colur")])
def test_a_bad_search_raises_with_the_message(pattern, options, says):
    with pytest.raises(pmgrep.SearchError, match=says):
        list(pmgrep.search(pattern, ".", **options))


def test_a_binary_file_that_matches_gets_a_warning():
    Path("a").write_bytes(b"abc\0\0\0")
    with pytest.warns(pmgrep.SearchWarning, match="binary file matches"):
        assert list(pmgrep.search("a", "a")) == []


def test_hits_come_before_the_input_ends_and_closing_ends_the_process():
    os.mkfifo("pipe")
    pipe = os.open("pipe", os.O_RDWR)
    os.write(pipe, b"first hit\n")
    found = pmgrep.search("hit", "pipe")
    assert next(found).text == "first hit"
    found.close()
    os.close(pipe)
    with pytest.raises(OSError, match="No such device"):  # Nobody reads the pipe any more.
        os.open("pipe", os.O_WRONLY | os.O_NONBLOCK)
