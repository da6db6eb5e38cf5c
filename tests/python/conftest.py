"""These tests run on the installed wheel, as .ci/wheel does."""

import os
import random
import socket
import subprocess
import time
from contextlib import ExitStack

import fsspec
import pytest


@pytest.fixture(autouse=True)
def own_directory(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="session")
def log():
    """Entries of many lines, with all that could be misread at the start of a piece, and no last line end."""
    rng = random.Random(1)
    odd = [b"", b"\xef\xbb\xbferror", b"\xff\xfeerror", b"\x1f\x8b\x08 error", b"caf\xe9 eror\r", "é error".encode()]
    lines = []
    for number in range(1500):
        level = rng.choice(["error", "eror", "fine", "fine"])
        lines.append(f"at={number} level={level} user=u{rng.randrange(9)} id={rng.randbytes(12).hex()}".encode())
        lines += rng.choices(odd, k=rng.choice([0, 0, 1, 3]))
    lines[900] += rng.randbytes(6000).hex().encode()
    lines[1500:1500] = [b"  in " + rng.randbytes(20).hex().encode() for _ in range(300)]
    lines[2000] += b"\0 error"
    return b"\n".join(lines)


@pytest.fixture(scope="session")
def s3(tmp_path_factory):
    """Starts SeaweedFS on the loopback address with the bucket `logs`, and gives the options that reach it."""
    folder = tmp_path_factory.mktemp("s3")
    (folder / "users.json").write_text(
        '{"identities": [{"name": "test", "credentials": [{"accessKey": "test", "secretKey": "test"}],'
        ' "actions": ["Admin", "Read", "List", "Write"]}]}'
    )
    names = [f"{server}.port{kind}" for server in ("master", "volume", "filer", "s3") for kind in ("", ".grpc")]
    with ExitStack() as stack:
        ports = {name: stack.enter_context(socket.create_server(("127.0.0.1", 0))).getsockname()[1] for name in names}
    command = [
        os.environ.get("WEED", "weed"), "server", "-ip=127.0.0.1", "-ip.bind=127.0.0.1", "-s3.ip.bind=127.0.0.1",
        "-dir=.", "-s3", "-s3.config=users.json", "-s3.port.iceberg=0", "-master.telemetry=false",
        "-filer.localSocket=filer.sock", "-s3.localSocket=s3.sock", "-master.volumeSizeLimitMB=64",
        "-volume.max=16", "-volume.minFreeSpace=0", *(f"-{name}={port}" for name, port in ports.items()),
    ]
    options = {
        "endpoint_url": f"http://127.0.0.1:{ports['s3.port']}",
        "key": "test",
        "secret": "test",
        "client_kwargs": {"region_name": "us-east-1"},
    }
    with open(folder / "server.log", "wb") as output:
        server = subprocess.Popen(command, cwd=folder, stdout=output, stderr=output)
    try:
        deadline = time.monotonic() + 120
        while True:
            with socket.socket() as probe:
                if probe.connect_ex(("127.0.0.1", ports["s3.port"])) == 0:
                    break
            assert server.poll() is None and time.monotonic() < deadline, (folder / "server.log").read_text()
            time.sleep(0.2)
        fsspec.filesystem("s3", **options).mkdir("logs")
        yield options
    finally:
        server.kill()
        server.wait()
