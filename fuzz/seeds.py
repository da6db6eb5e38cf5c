#!/usr/bin/env python3
"""Writes a few well-formed inputs for a target into a folder, for the fuzzer to start from."""
import gzip
import io
import lzma
import struct
import sys
import tarfile
import zipfile
from pathlib import Path

TEXT: bytes = "ab cd\r\nxe\u0301 é ж中 abab\n\naaab_c 12\n".encode() + b"\xff\n"
REGEXES: list[bytes] = [rb"a(b|c)*\b", rb"[[:alpha:]]{2,3}$", rb"\(a\|b\)\{1,\}c\+", rb"^.?[^a-c]\w+?", rb"(?i)AB|\<c", b"abab"]
TREES: list[bytes] = [
    b'a(b, "c d"(*))\n<?xml version="1.0"?><!DOCTYPE a [<!ENTITY e "<b>x</b>&#38;lt;"><!ENTITY f "&e;">]>'
    b'<a xmlns:m="u" m:k="1 &amp;"><!-- c -->&f;<![CDATA[y]]><?p?><b/></a>',
    b'k(/^x/, 1)\n{"k": [1.0e3, "x\\u00e9\\ud83d\\ude00", {"a/~": null}], "b": true}',
    b"{a{b}{*}}\n{a{b\\{}{x{c}}}",
]
DOCUMENTS: list[bytes] = [
    "%YAML 1.2\n---\nb: &b {x: 0x1F, é: ~}\nu:\n  <<: [*b, {z: !!str 1}]\n  ? [k]\n  : - 'q' # c\n    -\nt: |+\n  x\n...\n--- >\n y\n".encode(),
    "<!doctype html><title>&lt;</title><table>x<td a='é' b=c&amp;><b i>y<p>z</b></table><svg><![CDATA[v]]></svg><template><li>".encode(),
]
RECORDS: list[bytes] = [
    b'ab\n{"1":["a\\u0062",1.5e1,{"x":null}],"path":"a\\/b"}\n',
    b'15\ntitle\n1,path\n"a""b\nc",15.0\r\n5" x,"a"b\n',
    b'a b\n1=ab path="a b" x\nh - u [05/Mar/2026:14:02:07 +0100] "GET /ab HTTP/1.1" 200 - "r" "a\\"b"\n',
    b'%d/%m/%Y %T\n2026-03-05T14:02:07.1+01:00\n x\nThu Mar  5 14:02:07 2026\n{"ts":1772719327.1}\n05/03/2026 14:02:07\n',
]


def archives() -> list[bytes]:
    found = [gzip.compress(TEXT) * 2, lzma.compress(TEXT), b"\x02\x21\x4c\x18\x03\0\0\0\x20a\n", TEXT.decode(errors="ignore").encode("utf-16")]
    found += [b">a b\nACGT\nAC\n>c\nA\n", b"@r\nAC\nG\n+\n@I\nI\n"]
    sparse = {"GNU.sparse.major": "1", "GNU.sparse.name": "s", "GNU.sparse.realsize": "90"}
    for records, data in ({}, TEXT), (sparse, b"1\n9\n2\n".ljust(512, b"\0") + b"a\n"), ({"GNU.sparse.map": "4,2", "GNU.sparse.size": "9"}, b"a\n"):
        member, out = tarfile.TarInfo("m"), io.BytesIO()
        member.size, member.pax_headers = len(data), records
        tarfile.open(fileobj=out, mode="w").addfile(member, io.BytesIO(data))
        found.append(out.getvalue())
    for method in zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED, zipfile.ZIP_BZIP2:
        out = io.BytesIO()
        with zipfile.ZipFile(out, "w", method) as archive, archive.open("m", "w", force_zip64=method == zipfile.ZIP_STORED) as file:
            file.write(TEXT)
        found += [out.getvalue(), gzip.compress(out.getvalue())]
    return found + containers()


def containers() -> list[bytes]:
    def newc(name: bytes, data: bytes) -> bytes:
        header = b"070701" + b"".join(b"%08x" % n for n in (1, 0o100644, 0, 0, 2, 0, len(data), 0, 0, 0, 0, len(name) + 1, 0)) + name + b"\0"
        return b"".join(part + bytes(-len(part) % 4) for part in (header, data))

    def seven_zip(coders: bytes, count: int, data: bytes) -> bytes:
        streams = b"\6\0\1\x09%c\0\7\x0b\1\0%b\x0c%b\0\x08\x0d\2\x09\3\0\0" % (len(data), coders, bytes([len(TEXT)] * count))
        return b"7z\xbc\xaf\x27\x1c\0\4" + struct.pack("<IQ12x", 0, len(data)) + data + b"\1\4" + streams + b"\5\2\x11\x09\0a\0\0\0b\0\0\0\0\0"

    cpio = newc(b"a", b"") + newc(b"b", TEXT) + newc(b"TRAILER!!!", b"")
    rpm_header = b"\x8e\xad\xe8\1" + struct.pack(">7I", 0, 1, 8, 1024, 6, 0, 1) + b"echo a\n\0"
    filters = [{"id": lzma.FILTER_X86}, {"id": lzma.FILTER_LZMA2, "dict_size": 4096}]
    return [
        cpio + gzip.compress(cpio),
        b"070707" + b"000001" * 2 + b"100644" + b"0" * 35 + b"000002" + b"00000000002" + b"a\0b\n" + cpio,
        b"\xed\xab\xee\xdb" + bytes(92) + rpm_header * 2 + cpio,
        b"!<arch>\n%-48b%-10d`\n2.0\n%-48b%-10d`\n%b" % (b"debian-binary", 4, b"data.tar", len(TEXT), TEXT),
        seven_zip(b"\1\1\0", 1, TEXT),
        seven_zip(b"\2\x21\x21\1\0\4\3\3\1\3\1\0", 2, lzma.compress(TEXT, lzma.FORMAT_RAW, filters=filters)),
        lzma.compress(TEXT, check=lzma.CHECK_NONE, filters=filters),
    ]


def seeds(target: str) -> list[bytes]:
    if target == "archives":
        return archives()
    if target == "documents":
        return DOCUMENTS
    if target in ("fields", "times"):
        return RECORDS
    if target == "trees":
        return TREES
    return [TEXT * 3] if target == "phrases" else [pattern + b"\n" + TEXT for pattern in REGEXES]


if __name__ == "__main__":
    for number, seed in enumerate(seeds(sys.argv[1])):
        for choice in range(4):
            Path(sys.argv[2], f"seed-{number}-{choice}").write_bytes(bytes([choice]) + seed)
