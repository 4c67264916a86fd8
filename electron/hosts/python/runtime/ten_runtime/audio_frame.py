from enum import IntEnum
from typing import Any, ClassVar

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

    def get_buf(self) -> bytearray:
        if not self._buffer:
            raise ValueError(f"The audio frame {self._name} has no buffer.")
        return super().get_buf()

    def get_sample_rate(self) -> int:
        return self._get("sampleRate")

    def set_sample_rate(self, sample_rate: int) -> None:
        self._set("sampleRate", sample_rate)

    def get_number_of_channels(self) -> int:
        return self._get("channels")

    def set_number_of_channels(self, number_of_channels: int) -> None:
        self._set("channels", number_of_channels)

    def get_bytes_per_sample(self) -> int:
        return self._get("bytesPerSample")

    def set_bytes_per_sample(self, bytes_per_sample: int) -> None:
        self._set("bytesPerSample", bytes_per_sample)

    def get_samples_per_channel(self) -> int:
        return self._get("samplesPerChannel")

    def set_samples_per_channel(self, samples_per_channel: int) -> None:
        self._set("samplesPerChannel", samples_per_channel)

    def get_data_fmt(self) -> AudioFrameDataFmt:
        return AudioFrameDataFmt(self._get("dataFmt"))

    def set_data_fmt(self, data_fmt: int) -> None:
        self._set("dataFmt", data_fmt)

    def get_line_size(self) -> int:
        return self._get("lineSize")

    def set_line_size(self, line_size: int) -> None:
        self._set("lineSize", line_size)
