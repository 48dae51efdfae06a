"""Header words and samples of chosen traces."""

from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np
from numpy.typing import NDArray

from lithostep.arrays import Ints
from lithostep.errors import InputError
from lithostep.formats.files.held import OTHER_SECONDS, cause, patiently
from lithostep.formats.segy.layout import FORMATS, HEAD_BYTES, TEXT_BYTES, Layout

# segyio lacks formats 4, 7 and 15, and misreads IBM floats that are not normalised.
_DECODED_HERE = (1, 4, 7, 15)


class Records:
    """Reads through segyio, but from the bytes where it refuses the file (cut short, miscounted)."""

    def __init__(self, file: BinaryIO, layout: Layout, segy: Any) -> None:
        self._file, self._layout, self._segy = file, layout, segy

    def words(self, byte: int, indices: Ints) -> Ints:
        """The standard trace header field that starts at this byte, counted from 1."""
        if self._segy is not None:
            return np.asarray(self._segy.attributes(byte)[indices.astype(np.intc)], np.int64)
        size = field_sizes()[byte]
        raw = self._bytes(indices, byte - 1, size)
        return np.frombuffer(raw, f"{self._layout.order}i{size}").astype(np.int64)

    def samples(self, indices: Ints) -> NDArray[Any]:
        layout = self._layout
        if self._segy is not None and layout.format not in _DECODED_HERE:
            runs = np.split(indices, np.flatnonzero(np.diff(indices) != 1) + 1)
            return np.concatenate([self._segy.trace.raw[int(run[0]) : int(run[-1]) + 1] for run in runs])
        return decoded(self.sample_bytes(indices), layout).reshape(len(indices), -1)

    def sample_bytes(self, indices: Ints) -> bytes:
        length = self._layout.samples * self._layout.sample_bytes
        return self._bytes(indices, self._layout.record_bytes - length, length)

    def whole(self, indices: Ints) -> bytes:
        """The traces with their headers."""
        length = self._layout.record_bytes
        if (np.diff(indices) == 1).all():
            return self._bytes(indices[:1], 0, length * len(indices))
        return self._bytes(indices, 0, length)

    def _bytes(self, indices: Ints, offset: int, length: int) -> bytes:
        parts = []
        for index in indices.tolist():
            self._file.seek(self._layout.start_of(index) + offset)
            parts.append(self._file.read(length))
            if len(parts[-1]) < length:
                raise OSError("it has become shorter since it was opened")
        return b"".join(parts)


def field_sizes() -> dict[int, int]:
    """First byte -> length, for each standard trace header field."""
    import segyio

    starts = sorted({int(field) for field in segyio.TraceField.enums()})
    return {start: min(end - start, 4) for start, end in zip(starts, [*starts[1:], 241], strict=True)}


@contextmanager
def open_records(path: Path, layout: Layout, through_segyio: bool = True) -> Iterator[Records]:
    try:
        with (
            patiently(lambda: path.open("rb", buffering=0), OTHER_SECONDS) as file,
            (through_segyio and _opened_by_segyio(path, layout)) or nullcontext() as segy,
        ):
            yield Records(file, layout, segy)
    except (OSError, RuntimeError) as error:
        raise InputError(f"Cannot read {path}: {cause(error)}.") from error


def _opened_by_segyio(path: Path, layout: Layout) -> Any:
    import segyio

    if layout.notes or layout.further_headers or layout.format in _DECODED_HERE[1:]:
        return None
    try:
        file = segyio.open(path, ignore_geometry=True, endian=layout.endian)
    except (OSError, RuntimeError, ValueError, IndexError):
        return None
    seen = (file.tracecount, len(file.samples), HEAD_BYTES + TEXT_BYTES * file.ext_headers)
    if seen == (layout.count, layout.samples, layout.first_byte):
        return file
    file.close()
    return None


def decoded(raw: bytes, layout: Layout) -> NDArray[Any]:
    code = FORMATS[layout.format][0]
    if layout.sample_bytes == 3:
        weights = 256 ** np.arange(3)[:: -1 if layout.endian == "big" else 1]
        whole = np.frombuffer(raw, np.uint8).reshape(-1, 3) @ weights
        return (whole ^ 1 << 23) - (1 << 23) if code == "i3" else whole
    words = np.frombuffer(raw, layout.order + code)
    if layout.format == 1:
        # The first byte has the sign and a power of 16; the other three are the fraction.
        first = np.arange(256)
        scales = np.where(first < 128, 1, -1) * 16.0 ** (first % 128 - 70)
        with np.errstate(over="ignore"):
            return ((words & 0xFFFFFF) * scales[words >> 24]).astype(np.float32)
    if layout.format == 4:
        # A zero byte, a gain byte and a two-byte integer: the value is the integer over 2**gain.
        return words.astype(np.uint16).view(np.int16) * 0.5 ** (words >> 16 & 0xFF)
    return words
