import operator
from enum import IntEnum
from typing import Any, ClassVar

from ._arguments import wrapped
from ._buffered import Frame


class AudioFrameDataFmt(IntEnum):
    INVALID = 0
    INTERLEAVE = 1
    NON_INTERLEAVE = 2


class AudioFrame(Frame):
    _kind = "audio_frame"
    _default_fields: ClassVar[dict[str, Any]] = {
        "sampleRate": 0,
        "channels": 0,
        "bytesPerSample": 0,
        "samplesPerChannel": 0,
        "dataFmt": 1,
        "lineSize": 0,
        "timestamp": 0,
        "eof": False,
    }
    _readable_fields: ClassVar[dict[str | int, str]] = {
        "sample_rate": "sampleRate",
        "number_of_channel": "channels",
        "bytes_per_sample": "bytesPerSample",
        "samples_per_channel": "samplesPerChannel",
        "data_fmt": "dataFmt",
        "line_size": "lineSize",
        "timestamp": "timestamp",
        "is_eof": "eof",
    }
    _lock_error = RuntimeError

    def get_buf(self) -> bytearray:
        if not (buffer := super().get_buf()):
            raise SystemError(f"The audio frame {self._name} has no buffer.")
        return buffer

    def get_sample_rate(self) -> int:
        return self._get("sampleRate")

    def set_sample_rate(self, sample_rate: int, /) -> None:
        self._set_format("sampleRate", sample_rate)

    def get_number_of_channels(self) -> int:
        return self._get("channels")

    def set_number_of_channels(self, number_of_channels: int, /) -> None:
        self._set_format("channels", number_of_channels)

    def get_bytes_per_sample(self) -> int:
        return self._get("bytesPerSample")

    def set_bytes_per_sample(self, bytes_per_sample: int, /) -> None:
        self._set_format("bytesPerSample", bytes_per_sample)

    def get_samples_per_channel(self) -> int:
        return self._get("samplesPerChannel")

    def set_samples_per_channel(self, samples_per_channel: int, /) -> None:
        self._set_format("samplesPerChannel", samples_per_channel)

    def get_data_fmt(self) -> int:
        return self._get("dataFmt")

    def set_data_fmt(self, data_fmt: int, /) -> None:
        self._set_format("dataFmt", data_fmt)

    def get_line_size(self) -> int:
        return self._get("lineSize")

    def set_line_size(self, line_size: int, /) -> None:
        self._set_format("lineSize", line_size)

    def _set_format(self, field: str, value: int) -> None:
        """Here TEN lets Python's own errors through, where it otherwise raises ValueError."""
        number = operator.index(value)
        if wrapped(number, 32) != number:
            raise OverflowError(f"{number} does not fit in 32 bits.")
        self._set(field, number)
