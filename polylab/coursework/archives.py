"""The members of a zip archive, each on its own, so that a fault in one costs no other.

`zipfile` refuses a whole archive for one bad entry in its table of contents, or one badly encoded name. But each member
also has a header in front of its data, so the members that the table does not give are found by their headers.
The layouts are those of PKWARE's APPNOTE.TXT, section 4.3.
"""

from __future__ import annotations

import lzma
import struct
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import suppress
from typing import IO, NamedTuple

from polylab.errors import InputError

SIGNATURE = b"PK\x03\x04"
"""Each member's header starts with it, and so does an archive."""
_DESCRIPTOR = b"PK\x07\x08"
_LAYOUT = struct.Struct("<6xHH4xIIIHH")
_ENCRYPTED, _SIZES_FOLLOW, _UTF8 = 0x1, 0x8, 0x800
_IN_ZIP64 = 0xFFFFFFFF
_CHUNK = 1 << 16
_FAULTS = (
    OSError,
    EOFError,
    ValueError,
    OverflowError,
    RuntimeError,
    struct.error,
    zipfile.BadZipFile,
    zlib.error,
    lzma.LZMAError,
)


class _Header(NamedTuple):
    flags: int
    method: int
    checksum: int
    packed_size: int
    size: int
    name_length: int
    extra_length: int


def _name(written: bytes) -> str:
    """macOS and Linux write UTF-8 without saying so, and some programs say so and write something else."""
    try:
        return written.decode()
    except UnicodeDecodeError:
        return written.decode("cp437")


class Archive:
    """`fault` says why the table of contents is of no use. It is final once all members have been listed."""

    def __init__(self, stream: IO[bytes]) -> None:
        self._stream = stream
        self.fault = ""

    def members(self) -> Iterator[zipfile.ZipInfo]:
        """In the order in which they lie."""
        listed = self._table_of_contents()
        offset = self._find(SIGNATURE, 0)
        while offset is not None:
            member = listed.pop(offset, None)
            if member is None:
                self.fault = self.fault or "it leaves members out"
                member = self._unlisted(offset)
            yield member
            offset = self._find(SIGNATURE, self._end(member))
        # Their headers are damaged, and `unpack` will say so.
        yield from listed.values()

    def unpack(self, member: zipfile.ZipInfo, target: IO[bytes], limit: int) -> None:
        """Write its content, or stop once that passes `limit` bytes. An `InputError` says what is wrong with it."""
        if member.flag_bits & _ENCRYPTED:
            raise InputError("it cannot be unpacked without a password")
        try:
            self._stream.seek(self._start(member))
            with zipfile.ZipExtFile(self._stream, "r", member) as content:
                while target.tell() <= limit and (chunk := content.read(_CHUNK)):
                    target.write(chunk)
        except NotImplementedError:
            raise InputError("it cannot be unpacked, as it is packed by an unusual method: unpack it first") from None
        except _FAULTS:
            raise InputError("it cannot be unpacked, as it is cut short or damaged") from None

    def _read(self, offset: int, size: int) -> bytes:
        self._stream.seek(offset)
        return self._stream.read(size)

    def _find(self, signature: bytes, offset: int) -> int | None:
        while True:
            chunk = self._read(offset, _CHUNK)
            if signature in chunk:
                return offset + chunk.index(signature)
            if len(chunk) < _CHUNK:
                return None
            # The chunks overlap, in case the signature lies across two.
            offset += _CHUNK - len(signature)

    def _table_of_contents(self) -> dict[int, zipfile.ZipInfo]:
        try:
            with zipfile.ZipFile(self._stream) as archive:
                members = archive.infolist()
        except UnicodeDecodeError:
            self.fault = "a name in it is badly encoded"
            return {}
        except _FAULTS:
            self.fault = "it is cut short or damaged"
            return {}
        for member in members:
            if not member.flag_bits & _UTF8:
                with suppress(UnicodeEncodeError):
                    member.filename = _name(member.filename.encode("cp437"))
        return {member.header_offset: member for member in members}

    def _header(self, offset: int) -> _Header:
        written = self._read(offset, _LAYOUT.size)
        if not written.startswith(SIGNATURE):
            raise zipfile.BadZipFile
        return _Header(*_LAYOUT.unpack(written))

    def _start(self, member: zipfile.ZipInfo) -> int:
        """Of its data."""
        header = self._header(member.header_offset)
        return member.header_offset + _LAYOUT.size + header.name_length + header.extra_length

    def _end(self, member: zipfile.ZipInfo) -> int:
        """Where to look for the next member: after this one's data, unless its size is seen to be wrong."""
        with suppress(*_FAULTS):
            end = self._start(member) + member.compress_size
            if self._read(end, 2) == b"PK" or member.flag_bits & _SIZES_FOLLOW:
                return end
        return member.header_offset + len(SIGNATURE)

    def _unlisted(self, offset: int) -> zipfile.ZipInfo:
        """As its own header describes it. If that is cut short, the member fails its checksum."""
        member = zipfile.ZipInfo(f"the member at byte {offset}")
        member.header_offset = offset
        member.CRC = -1
        with suppress(*_FAULTS):
            header = self._header(offset)
            member.filename = _name(self._stream.read(header.name_length))[:500] or member.filename
            extra = self._stream.read(header.extra_length)
            member.flag_bits = header.flags
            member.compress_type = header.method
            if header.flags & _SIZES_FOLLOW:
                member.CRC, member.compress_size, member.file_size = self._descriptor(self._start(member))
            elif _IN_ZIP64 in (header.size, header.packed_size):
                member.file_size, member.compress_size = struct.unpack_from("<4xQQ", extra, extra.index(b"\1\0\x10\0"))
                member.CRC = header.checksum
            else:
                member.CRC, member.compress_size, member.file_size = header.checksum, header.packed_size, header.size
        return member

    def _descriptor(self, start: int) -> tuple[int, int, int]:
        """The checksum and the two sizes, which a program that streams an archive writes after the data."""
        offset = self._find(_DESCRIPTOR, start)
        while offset is not None:
            checksum, packed_size, size, zip64_size = struct.unpack("<4xIIII", self._read(offset, 20).ljust(20, b"\0"))
            # An archive inside this member has descriptors too, but they give other sizes.
            if packed_size == offset - start:
                # In Zip64 each size has eight bytes, so a zero is the upper half of the first.
                return checksum, packed_size, size or zip64_size
            offset = self._find(_DESCRIPTOR, offset + len(_DESCRIPTOR))
        raise EOFError
