"""Writes a text in each format that can be split."""

import bz2
import gzip
import struct
import subprocess
import zlib

from pmgrep.spark._layouts import zstd


def parts(text, size=3000):
    return [text[start : start + size] for start in range(0, len(text), size)]


def bgzf(text):
    blocks = []
    for part in [*parts(text), b""]:
        deflater = zlib.compressobj(wbits=-15)
        body = deflater.compress(part) + deflater.flush() + struct.pack("<II", zlib.crc32(part), len(part))
        blocks.append(b"\x1f\x8b\x08\x04\0\0\0\0\0\xff\x06\0BC\x02\0" + struct.pack("<H", len(body) + 17) + body)
    return b"".join(blocks)


def pzstd(text):
    frames = [zstd.compress(part, options={zstd.CompressionParameter.checksum_flag: 1}) for part in parts(text)]
    return b"".join(b"\x50\x2a\x4d\x18" + struct.pack("<II", 4, len(frame)) + frame for frame in frames)


def xz(text):
    return subprocess.run(["xz", "-0", "--block-size=3000"], input=text, capture_output=True, check=True).stdout


PACKERS = {
    "plain": bytes,
    "bgzf": bgzf,
    "gzip": lambda text: b"".join(map(gzip.compress, [*parts(text[:50000]), b"", text[50000:]])) + b"\0" * 9,
    "zstd": pzstd,
    "xz": xz,
    # The first stream has two blocks, of which the second starts inside a byte.
    "bzip2": lambda text: b"".join(bz2.compress(part, 1) for part in [text[:105000], *parts(text[105000:], 9000)]),
}
