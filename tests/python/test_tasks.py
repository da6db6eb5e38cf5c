"""Plans jobs and runs their tasks in this process, and compares the result with that of one pmgrep."""

import gzip
import io
import itertools
import os
import random
import subprocess
import tarfile
import zipfile
from collections import Counter
from pathlib import Path

import fsspec
import pmgrep
import pytest
from packing import PACKERS, bgzf
from pmgrep.spark._files import BadFile, Fault, Source
from pmgrep.spark._job import Job
from pmgrep.spark._layouts import layout_of
from pmgrep.spark._options import given
from pmgrep.spark._pieces import lines
from pmgrep.spark._plan import plan

pytestmark = pytest.mark.filterwarnings("ignore::pmgrep.SearchWarning")


def planned(pattern, paths, task_bytes=9000, storage_options=None, **options):
    job = Job.of(pattern, given({"line_number": True, **options}), storage_options or {})
    return job, plan(job, paths, task_bytes, 2, lambda function, items: list(map(function, items)))


def run(job, job_plan):
    results = [*job_plan.faults, *(result for task in job_plan.tasks for result in job.run(task))]
    return [it for it in results if not isinstance(it, Fault)], {it.path for it in results if isinstance(it, Fault)}


def ordered(hits):
    return sorted(hits, key=lambda hit: (hit.path, hit.line))


def pieces_of_agreeing_job(pattern, paths, **options):
    job, job_plan = planned(pattern, paths, **options)
    hits, faults = run(job, job_plan)
    assert hits and not faults
    assert ordered(hits) == ordered(pmgrep.search(pattern, paths, **options))
    return sum(map(len, job_plan.tasks))


def joined(data, cuts):
    ranges = itertools.pairwise([0, *sorted(cuts), len(data)])
    return [b"".join(lines(layout_of(Source(io.BytesIO(data), len(data))), *it)) for it in ranges]


@pytest.mark.parametrize("packer", PACKERS)
def test_pieces_are_whole_lines_that_join_into_the_text(packer, log):
    data, rng = PACKERS[packer](log), random.Random(2)
    layout = layout_of(Source(io.BytesIO(data), len(data)))
    starts = {block for block, _ in layout.read(layout.find(0, 64), 64)} - set(range(66))
    for shift in (-1, 0, 1):
        pieces = joined(data, {*rng.sample(range(64, len(data)), 40), *(start + shift for start in starts)})
        assert b"".join(pieces) == log
        *others, _ = filter(None, pieces)
        assert len(others) > 2 and all(piece.endswith(b"\n") for piece in others)


def test_plain_text_may_be_cut_at_every_byte():
    text = b"a\n\n\nbc\r\nlong line\n\nend\n"
    for cuts in itertools.combinations(range(1, len(text)), 2):
        assert b"".join(joined(text, cuts)) == text


@pytest.mark.parametrize("packer", sorted(PACKERS.keys() - {"plain"}))
def test_damage_anywhere_is_a_fault_or_does_no_harm(packer, log):
    data, rng = PACKERS[packer](log), random.Random(3)
    layout = layout_of(Source(io.BytesIO(data), len(data)))
    starts = sorted({block for block, _ in layout.read(layout.find(0, 64), 64)})
    faults = 0
    # A last member without its signature counts as bytes after the end, for one process too.
    for place in [start + 1 for start in starts[1:-1]] + rng.sample(range(64, len(data) - 64), 25):
        damaged = data[:place] + bytes([data[place] ^ 0x55]) + data[place + 1 :]
        try:
            assert b"".join(joined(damaged, {max(64, place - 9), *rng.sample(range(64, len(data)), 4)})) == log
        except BadFile:
            faults += 1
    assert faults >= 20


@pytest.mark.parametrize("packer", PACKERS)
def test_split_files_give_the_hits_and_line_numbers_of_one_process(packer, log):
    Path("log").write_bytes(PACKERS[packer](log))
    assert pieces_of_agreeing_job("^error|level=error", "log", max_cost=1) > 4


def test_seekable_zstd_is_split():
    Path("log").write_text("".join(f"{number * 7919 % 100003} is line {number}\n" for number in range(120000)))
    subprocess.run([pmgrep.executable(), "compress", "--format=zstd", "log", "-o", "log.zst"], check=True)
    job, job_plan = planned("^999", "log.zst", os.path.getsize("log.zst") // 3)
    assert sum(bool(list(job.run(task))) for task in job_plan.tasks) > 1
    assert ordered(run(job, job_plan)[0]) == list(pmgrep.search("^999", "log.zst"))


@pytest.mark.parametrize(("pattern", "options", "is_split"), [
    ("", {}, True),
    ("^error", {"invert_match": True}, True),
    ("^error|u3", {"binary": True, "no_unicode": True}, True),
    ("error", {"record_start": r"^at=\d+ ", "and_": "u[1-5]", "not_": "caf"}, True),
    (" in ", {"record_start": r"^at=1\d\d\d "}, True),
    ("U3", {"record_start": "never", "ignore_case": True}, True),
    (None, {"where": "level=error", "select": ["at", "user"]}, True),
    ("error", {"max_count": 700}, False),
    ("u3", {"context": 2}, False),
    (r"error\nat", {"multiline": True}, False),
    ("at=1 ", {"per_file": True, "and_": "at=1499"}, False),
    ("café", {"encoding": "latin1"}, False),
])
def test_options(pattern, options, is_split, log):
    Path("log").write_bytes(log)
    assert (pieces_of_agreeing_job(pattern, "log", **options) > 1) == is_split


CSV = "id,note\n" + "".join(f'{number},"two\n{number},lines"\n' for number in range(900))
TIMED = "".join(f"2025-03-04 09:{minute:02}:00 a\n" + "  at b\n" * 40 for minute in range(60))


@pytest.mark.parametrize(("name", "text", "options"), [
    ("a.csv", CSV, {"where": "id>5"}),
    ("a.TSV", CSV.replace(",", "\t"), {"select": "note"}),
    ("a", CSV, {"format": "csv", "field": "note"}),
    ("a", TIMED, {"since": "2025-03-04 09:10"}),
    ("a", TIMED, {"entries": True}),
], ids=range(5))
def test_rows_and_times_keep_a_file_whole(name, text, options):
    Path(name).write_text(text)
    assert pieces_of_agreeing_job("", name, **options) == 1


def tar_of(**members):
    data = io.BytesIO()
    with tarfile.open(fileobj=data, mode="w") as archive:
        for name, text in members.items():
            member = tarfile.TarInfo(name.replace("_", "."))
            member.size = len(text)
            archive.addfile(member, io.BytesIO(text))
    return data.getvalue()


def test_formats_that_cannot_be_entered_stay_whole(log):
    Path("one.gz").write_bytes(gzip.compress(log))
    Path("tar.gz").write_bytes(bgzf(tar_of(a=log)))
    Path("twice.gz").write_bytes(bgzf(gzip.compress(log)))
    Path("wide").write_bytes(("\ufeff" + "中" * 9000 + "\nerror\n").encode("utf-16-le"))
    Path("script").write_bytes(b"#!/bin/sh\n" + b"# error\n" * 2000)
    with zipfile.ZipFile("script", "a") as archive:
        archive.writestr("a", "error")
    assert pieces_of_agreeing_job("error", ".") == 5


@pytest.mark.parametrize("options", [{}, {"glob": "*.c"}, {"include": "*.c"}, {"glob": "!*.c"}, {"hidden": True}])
def test_a_directory_is_walked_as_by_one_process(options):
    os.mkdir("d")
    files = {"a.c": b"x", "b.h": b"x", ".c": b"x", "bin": b"x\0\0\0", "skip": b"x", ".ignore": b"skip"}
    for name, data in (files | {"s.tar": tar_of(m_c=b"x", n_h=b"x")}).items():
        Path("d", name).write_bytes(data)
    assert pieces_of_agreeing_job("x", "d", **options) > 1


def test_an_indexed_file_is_searched_by_its_name_unless_the_index_is_refused(log):
    Path("log").write_bytes(log)
    subprocess.run([pmgrep.executable(), "index", "."], check=True)
    assert pieces_of_agreeing_job("at=1499", ".") == 1
    assert pieces_of_agreeing_job("at=1499", ".", no_index=True) > 1


def test_only_the_driver_needs_a_file_of_patterns(log):
    Path("log").write_bytes(log)
    Path("list").write_text("at=7 \nat=1400 \n")
    job, job_plan = planned(None, "log", file=Path("list"))
    os.remove("list")
    assert sorted(hit.text.split()[0] for hit in run(job, job_plan)[0]) == ["at=1400", "at=7"]


def test_tasks_are_balanced_by_bytes():
    for number, size in enumerate([4_000_000, *[30_000] * 100]):
        Path(f"{number}.log").write_bytes(b"123456789\n" * (size // 10))
    sizes = [sum(it.end - it.start for it in task) for task in planned("x", ".", 1_000_000)[1].tasks]
    assert sum(sizes) == 7_000_000 and max(sizes) <= 1_000_000 and len(sizes) <= 9


@pytest.mark.parametrize("what", ["match", "pattern", ".user"])
def test_the_tallies_of_the_pieces_add_up(what, log):
    Path("log").write_bytes(log)
    totals = Counter()
    for _, (value, total) in run(*planned(["u[12]", "level=e\\w+"], "log", count_by=what))[0]:
        totals[value] += total
    assert totals == dict(pmgrep.count_by(what, ["u[12]", "level=e\\w+"], "log")) != {}


def test_every_bad_file_is_named_and_the_others_are_searched(log):
    files = {f"cut.{name}": pack(log)[:-300] for name, pack in PACKERS.items() if name != "plain"}
    files |= {"no end.bgz": bgzf(log)[:-28], "a: b.gz": gzip.compress(b"x" * 99)[:-9], "binary": b"error\0\0\0"}
    files |= {"small gone": b"x", "large gone": log, "shrunk": log, "replaced": log}
    for name, data in (files | {"sound": log, "new": log}).items():
        Path(name).write_bytes(data)
    job, job_plan = planned("error", [*files, "never there", "sound"], 20000)
    os.remove("small gone")
    os.remove("large gone")
    os.truncate("shrunk", 50000)
    os.replace("new", "replaced")
    hits, faults = run(job, job_plan)
    assert faults == {*files, "never there"}
    assert ordered(hit for hit in hits if hit.path == "sound") == list(pmgrep.search("error", "sound"))


def test_a_lost_connection_is_left_to_a_retry(log, monkeypatch):
    Path("log").write_bytes(log)
    job, job_plan = planned("error", "log")

    def fail(*_):
        raise ConnectionResetError

    monkeypatch.setattr(Source, "read", fail)
    with pytest.raises(ConnectionResetError):
        run(job, job_plan)


def test_a_listing_takes_every_page(s3):
    names = [f"logs/many/{number:04}" for number in range(1010)]
    fsspec.filesystem("s3", **s3).pipe(dict.fromkeys([*names, "logs/many/.hidden", "logs/many-more"], b""))
    for url, wanted in [("many", names), ("many/", names), ("many/100*", names[1000:]), ("man?", names)]:
        tasks = planned("x", f"s3://logs/{url}", storage_options=s3)[1].tasks
        assert sorted(piece.file.path for task in tasks for piece in task) == [f"s3://{it}" for it in wanted]


def test_objects_are_read_as_the_same_files_are(s3, log):
    files = {name: pack(log) for name, pack in PACKERS.items()}
    files |= {"a.tar": tar_of(a=b"id=7 level=error"), "empty": b"", "binary": b"id=7\0\0\0"}
    files |= {"a.csv.gz": gzip.compress(CSV.encode()), "a.tsv": b"id\tn,o,t,e\n7\tx\n"}
    os.mkdir("same")
    for name, data in files.items():
        Path("same", name).write_bytes(data)
    fsspec.filesystem("s3", **s3).pipe({f"logs/same/{name}": data for name, data in files.items()})
    hits, faults = run(*planned("^7", "s3://logs/same", 25000, s3, field="id"))
    hits = [hit._replace(path=hit.path.removeprefix("s3://logs/")) for hit in hits]
    assert not faults and ordered(hits) == ordered(pmgrep.search("^7", "same", field="id"))
    assert len({hit.path for hit in hits}) == len(files) - 2


def test_objects_that_are_gone_or_replaced_are_named(s3):
    store = fsspec.filesystem("s3", **s3)
    store.pipe(dict.fromkeys(["logs/bad/gone", "logs/bad/replaced", "logs/bad/sound"], b"x\n"))
    job, job_plan = planned("x", ["s3://logs/bad", "s3://logs/none", "s3://logs/none*"], storage_options=s3)
    store.rm_file("logs/bad/gone")
    store.pipe("logs/bad/replaced", b"y\n")
    hits, faults = run(job, job_plan)
    assert [hit.path for hit in hits] == ["s3://logs/bad/sound"]
    assert faults == {f"s3://logs/{it}" for it in ("bad/gone", "bad/replaced", "none", "none*")}
    with pytest.raises(ValueError, match="glob applies only to local paths"):
        planned("x", "s3://logs/bad", storage_options=s3, glob="*.c")
