"""Runs a few jobs on Spark in local mode. test_tasks.py covers the ways to split."""

import gzip
import os
import sys
from pathlib import Path

import fsspec
import pmgrep
import pmgrep.spark
import pytest
from packing import bgzf
from pyspark.errors import PythonException
from pyspark.sql import SparkSession


@pytest.fixture(scope="module", autouse=True)
def session():
    os.environ.update(SPARK_LOCAL_IP="127.0.0.1", PYSPARK_PYTHON=sys.executable)
    settings = {
        "spark.driver.bindAddress": "127.0.0.1",
        "spark.driver.host": "127.0.0.1",
        "spark.ui.enabled": "false",
        "spark.sql.shuffle.partitions": "2",
    }
    with SparkSession.builder.master("local[2]").config(map=settings).getOrCreate() as spark:
        yield spark


def test_local_files_and_objects_give_the_hits_of_one_process(s3, log):
    files = {"plain": log, "blocks.gz": bgzf(log), "stream.gz": gzip.compress(log)}
    os.mkdir("job")
    for name, data in files.items():
        Path("job", name).write_bytes(data)
    fsspec.filesystem("s3", **s3).pipe({f"logs/job/{name}": data for name, data in files.items()})
    options = {"max_cost": 1, "select": "user", "line_number": True}
    hits = pmgrep.spark.search("error", ["job", "s3://logs/job"], storage_options=s3, task_bytes=50000, **options)
    assert hits.columns == list(pmgrep.Hit._fields) and hits.rdd.getNumPartitions() > 2 * len(files)
    expected = [
        hit._replace(path=root + hit.path, text=hit.text.encode(errors="surrogateescape").decode(errors="replace"))
        for root in ("", "s3://logs/")
        for hit in pmgrep.search("error", "job", **options)
    ]
    found = [pmgrep.Hit(*row)._replace(spans=tuple(row.spans)) for row in hits.collect()]
    assert sorted(found, key=lambda hit: hit[:2]) == expected


@pytest.mark.parametrize(("what", "pattern", "options"), [
    (".user", None, {"top": 4}),
    ("pattern", ["u1", "never", "error", "u1"], {}),
])
def test_tallies_are_merged_in_the_order_of_one_process(what, pattern, options, log):
    Path("log").write_bytes(log)
    tally = pmgrep.spark.count_by(what, pattern, "log", task_bytes=50000, **options)
    assert tally.collect() == pmgrep.count_by(what, pattern, "log", **options) != []


def test_a_bad_file_fails_the_job_or_goes_to_the_table_of_faults(log):
    Path("cut.gz").write_bytes(gzip.compress(log)[:-99])
    Path("sound").write_text("needle\n")
    with pytest.raises(pmgrep.SearchError, match="gone: No such file"):
        pmgrep.spark.search("needle", ["gone", "sound"])
    with pytest.raises(PythonException, match="cut.gz: "):
        pmgrep.spark.search("needle", ["cut.gz", "sound"]).collect()
    hits, faults = pmgrep.spark.search("needle", ["cut.gz", "gone", "sound"], with_faults=True)
    assert [row[:3] for row in hits.collect()] == [("sound", None, "needle")]
    assert sorted(row.path for row in faults.collect()) == ["cut.gz", "gone"]


def test_no_input_gives_no_rows():
    assert pmgrep.spark.search("x", []).collect() == []


def test_a_bad_search_fails_before_any_task():
    with pytest.raises(pmgrep.SearchError, match="unclosed"):
        pmgrep.spark.search("(", ".")
    with pytest.raises(ValueError, match="best cannot be divided"):
        pmgrep.spark.search("x", ".", best=True)
