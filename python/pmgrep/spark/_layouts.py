"""The formats that can be entered in the middle: where their blocks start, and what text each holds."""

import bisect
import bz2
import lzma
import sys
import zlib
from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import NamedTuple, Protocol

from ._files import BadFile, Source

if sys.version_info >= (3, 14):
    from compression import zstd
else:
    from backports import zstd

# How much is handled at a time. A decoder copies the input that it leaves over, so it gets less.
TEXT_CHUNK = 256 << 10
PACKED_CHUNK = 32 << 10
# A signature starts a member if the member passes its checks, or if this much of it decodes.
TRIAL_TEXT = 4 << 20
# A file is split only if its second block starts this early.
SECOND_BLOCK_WITHIN = 16 << 20
# The first block starts before this byte, and no piece is shorter.
FIRST_BLOCK_WITHIN = 64
# The command tells binary data and UTF-16 by this much of a text.
SAMPLE = 8 << 10

DAMAGED = "the compressed data is damaged"
CUT_OFF = "the compressed data is cut off"


class Layout(ABC):
    """A file as a series of blocks, each of which can be read without those before it."""

    def __init__(self, source: Source) -> None:
        self.source = source

    @abstractmethod
    def find(self, start: int, end: int) -> int | None:
        """The first byte in this range at which a sound block starts."""

    @abstractmethod
    def read(self, block: int, end: int) -> Iterator[tuple[int, bytes]]:
        """The text from a block to the end of the file, in chunks, each with the start of its block.

        Every block yields a chunk, if only an empty one. Where blocks may start anywhere, one starts at `end`.
        """

    def is_intact(self) -> bool:
        """Whether the pieces hold all that the command would search, and all that it would warn of."""
        return True


class Plain(Layout):
    def find(self, start: int, end: int) -> int | None:
        return start if start < min(end, self.source.size) else None

    def read(self, block: int, end: int) -> Iterator[tuple[int, bytes]]:
        while chunk := self.source.read(block, min(TEXT_CHUNK, end - block) if block < end else PACKED_CHUNK):
            yield block, chunk
            block += len(chunk)

    def is_intact(self) -> bool:
        # A zip may follow a script, and is known by a record near its end.
        reach = (64 << 10) + 22
        return b"PK\5\6" not in self.source.read(max(0, self.source.size - reach), reach)


class Decoder(Protocol):
    @property
    def eof(self) -> bool: ...
    @property
    def needs_input(self) -> bool: ...
    @property
    def unused_data(self) -> bytes: ...
    def decompress(self, data: bytes, max_length: int, /) -> bytes: ...


class GzipDecoder:
    """Gives zlib's decoder the interface of the others."""

    def __init__(self) -> None:
        self._inner = zlib.decompressobj(wbits=31)
        self.eof = False
        self.needs_input = True
        self.unused_data = b""

    def decompress(self, data: bytes, max_length: int, /) -> bytes:
        text = self._inner.decompress(self._inner.unconsumed_tail + data, max_length)
        self.eof, self.unused_data = self._inner.eof, self._inner.unused_data
        self.needs_input = len(text) < max_length
        return text


def _decode(decoder: Decoder, data: bytes) -> Iterator[bytes]:
    try:
        yield decoder.decompress(data, TEXT_CHUNK)
        while not decoder.eof and not decoder.needs_input:
            yield decoder.decompress(b"", TEXT_CHUNK)
    except (zlib.error, zstd.ZstdError, lzma.LZMAError, OSError) as error:
        raise BadFile(DAMAGED) from error


class Members(Layout):
    """Whole streams that are joined end to end, and are found by their signature."""

    signature: bytes

    @abstractmethod
    def decoder(self) -> Decoder: ...

    def past_padding(self, position: int) -> int:
        return position

    def find(self, start: int, end: int) -> int | None:
        end = min(end, self.source.size)
        while start < end:
            length = min(TEXT_CHUNK, end - start)
            at = self.source.read(start, length + len(self.signature) - 1).find(self.signature)
            if at >= 0 and self._starts_member(start + at):
                return start + at
            start += at + 1 if at >= 0 else length
        return None

    def _starts_member(self, position: int) -> bool:
        decoded = 0
        try:
            for _, text in self._member(position):
                decoded += len(text)
                if decoded >= TRIAL_TEXT:
                    break
        except BadFile:
            return False
        return True

    def _member(self, position: int) -> Iterator[tuple[int, bytes]]:
        """The text of one member, with the position up to which it has been read."""
        decoder = self.decoder()
        while not decoder.eof:
            data = self.source.read(position, PACKED_CHUNK)
            if not data:
                raise BadFile(CUT_OFF)
            position += len(data)
            for text in _decode(decoder, data):
                yield position - len(decoder.unused_data), text

    def read(self, block: int, end: int) -> Iterator[tuple[int, bytes]]:
        while head := self.source.read(block, len(self.signature)):
            if not self.signature.startswith(head):
                # Other bytes may follow the last member, but may not stand between two.
                if self.find(block, self.source.size) is not None:
                    raise BadFile(DAMAGED)
                return
            position = block
            for position, text in self._member(block):
                yield block, text
            block = self.past_padding(position)


class Gzip(Members):
    signature = b"\x1f\x8b\x08"
    BGZF_END = bytes.fromhex("1f8b08040000000000ff0600424302001b0003000000000000000000")

    def decoder(self) -> Decoder:
        return GzipDecoder()

    def is_intact(self) -> bool:
        is_bgzf = self.source.read(12, 4) == b"BC\2\0"
        last = max(0, self.source.size - len(self.BGZF_END))
        return not is_bgzf or self.source.read(last, len(self.BGZF_END)) == self.BGZF_END


class Zstd(Members):
    signature = b"\x28\xb5\x2f\xfd"
    SKIPPABLE = b"\x2a\x4d\x18"

    def decoder(self) -> Decoder:
        return zstd.ZstdDecompressor(options={zstd.DecompressionParameter.window_log_max: 31})

    def past_padding(self, position: int) -> int:
        while (head := self.source.read(position, 8))[1:4] == self.SKIPPABLE:
            position += 8 + int.from_bytes(head[4:], "little")
            if position > self.source.size:
                raise BadFile(CUT_OFF)
        return position


class XzBlock(NamedTuple):
    start: int
    end: int
    text_size: int


class Xz(Layout):
    """One stream, whose index gives its blocks. If the index does not account for the file, it has none."""

    HEADER_SIZE = FOOTER_SIZE = 12

    def __init__(self, source: Source) -> None:
        super().__init__(source)
        self._header = source.read(0, self.HEADER_SIZE)
        self._blocks = self._read_index()

    def _read_index(self) -> list[XzBlock]:
        footer = self.source.read(max(0, self.source.size - self.FOOTER_SIZE), self.FOOTER_SIZE)
        length = 4 * (int.from_bytes(footer[4:8], "little") + 1)
        index_start = self.source.size - self.FOOTER_SIZE - length
        if footer[10:] != b"YZ" or index_start < 0 or not self._has_checksum(footer[4:10], footer[:4]):
            return []
        index = self.source.read(index_start, length)
        if not self._has_checksum(index[:-4], index[-4:]):
            return []
        numbers, number, shift = [], 0, 0
        for byte in index[1:-4]:
            number, shift = number | (byte & 0x7F) << shift, shift + 7
            if byte < 0x80:
                numbers.append(number)
                number = shift = 0
        sizes = numbers[1 : 1 + 2 * numbers[0]] if numbers else []
        blocks, start = [], self.HEADER_SIZE
        for size, text_size in zip(sizes[::2], sizes[1::2], strict=False):
            blocks.append(XzBlock(start, start + size + -size % 4, text_size))
            start = blocks[-1].end
        return blocks if start == index_start else []

    @staticmethod
    def _has_checksum(data: bytes, checksum: bytes) -> bool:
        return zlib.crc32(data) == int.from_bytes(checksum, "little")

    def _from(self, start: int) -> list[XzBlock]:
        return self._blocks[bisect.bisect_left(self._blocks, start, key=lambda it: it.start) :]

    def find(self, start: int, end: int) -> int | None:
        return next((it.start for it in self._from(start)[:1] if it.start < end), None)

    def read(self, block: int, end: int) -> Iterator[tuple[int, bytes]]:
        for start, block_end, text_size in self._from(block):
            decoder = lzma.LZMADecompressor(lzma.FORMAT_XZ)
            yield start, b"".join(_decode(decoder, self._header))
            for position in range(start, block_end, PACKED_CHUNK):
                for text in _decode(decoder, self.source.read(position, min(PACKED_CHUNK, block_end - position))):
                    text_size -= len(text)
                    yield start, text
            if text_size:
                raise BadFile(DAMAGED)


class Bzip2Mark(NamedTuple):
    bit: int
    signature: int


class Bzip2(Layout):
    """Blocks start at any bit. Each is shifted into a stream of its own, which the library can read."""

    BLOCK = 0x314159265359
    STREAM_END = 0x177245385090
    LONGEST_BLOCK_BITS = 8 * (4 << 20)

    def _marks(self, start: int) -> Iterator[Bzip2Mark]:
        for position in range(start, self.source.size, TEXT_CHUNK):
            data = self.source.read(position, TEXT_CHUNK + 6)
            marks = []
            for signature in (self.BLOCK, self.STREAM_END):
                for shift in range(8):
                    # At any shift, the signature's 48 bits fill the five middle bytes of seven.
                    middle = (signature << 8 - shift).to_bytes(7, "big")[1:6]
                    at = 0
                    while (at := data.find(middle, at + 1, TEXT_CHUNK + 5)) > 0:
                        around = int.from_bytes(data[at - 1 : at + 6].ljust(7), "big")
                        if (around >> 8 - shift) % (1 << 48) == signature:
                            marks.append(Bzip2Mark(8 * (position + at - 1) + shift, signature))
            yield from sorted(marks)

    def _block(self, start: int, following: Bzip2Mark | None) -> bytes:
        if following is None:
            raise BadFile(CUT_OFF)
        length = following.bit - start
        if not 80 <= length <= self.LONGEST_BLOCK_BITS:
            raise BadFile(DAMAGED)
        data = self.source.read(start // 8, (start % 8 + length + 7) // 8)
        bits = (int.from_bytes(data, "big") >> -following.bit % 8) & ((1 << length) - 1)
        checksum = (bits >> length - 80) % (1 << 32)
        stream = ((bits << 48 | self.STREAM_END) << 32 | checksum) << -length % 8
        decoder = bz2.BZ2Decompressor()
        text = b"".join(_decode(decoder, b"BZh9" + stream.to_bytes((length + 87) // 8, "big")))
        if not decoder.eof:
            raise BadFile(DAMAGED)
        return text

    def find(self, start: int, end: int) -> int | None:
        for bit, signature in self._marks(start):
            if bit // 8 >= end:
                break
            if signature == self.BLOCK:
                try:
                    return next(self.read(bit // 8, end))[0]
                except BadFile:
                    continue
        return None

    def read(self, block: int, end: int) -> Iterator[tuple[int, bytes]]:
        marks = self._marks(block)
        mark = next(marks, None)
        while mark:
            following = next(marks, None)
            if mark.signature == self.BLOCK:
                try:
                    text = self._block(mark.bit, following)
                except BadFile:
                    # Compressed data spells a signature by chance about once in 20 TB.
                    following = next(marks, None)
                    text = self._block(mark.bit, following)
                yield mark.bit // 8, text
            else:
                after = (mark.bit + 87) // 8
                if following and following.bit != 8 * (after + 4):
                    raise BadFile(DAMAGED)
                if not following and (after > self.source.size or self.source.read(after, 3) == b"BZh"):
                    raise BadFile(CUT_OFF)
            mark = following


def layout_of(source: Source) -> Layout:
    head = source.read(0, 10)
    if head.startswith(Gzip.signature):
        return Gzip(source)
    if head.startswith(Zstd.signature) or head[1:4] == Zstd.SKIPPABLE:
        return Zstd(source)
    if head.startswith(b"\xfd7zXZ\0"):
        return Xz(source)
    if head.startswith(b"BZh") and head[4:] == b"1AY&SY":
        return Bzip2(source)
    return Plain(source)


def can_split(layout: Layout) -> bool:
    """Whether the file has several blocks, and they hold text that the command reads as it stands."""
    first = layout.find(0, FIRST_BLOCK_WITHIN)
    if first is None or layout.find(FIRST_BLOCK_WITHIN, SECOND_BLOCK_WITHIN) is None or not layout.is_intact():
        return False
    sample = b""
    for _, text in layout.read(first, SAMPLE):
        sample += text
        if len(sample) >= SAMPLE:
            break
    # Archives, other compression and UTF-32 have a NUL early. These starts are LZW's, UTF-16's and bzip2's.
    return b"\0" not in sample[:SAMPLE] and not sample.startswith((b"\x1f", b"\xff\xfe", b"\xfe\xff", b"BZh"))
