from enum import IntEnum
from typing import Any, ClassVar

from ._buffered import Frame


class PixelFmt(IntEnum):
    INVALID = 0
    RGB24 = 1
    RGBA = 2
    BGR24 = 3
    BGRA = 4
    I422 = 5
    I420 = 6
    NV21 = 7
    NV12 = 8


class VideoFrame(Frame):
    _kind = "video_frame"
    _default_fields: ClassVar[dict[str, Any]] = {"width": 0, "height": 0, "pixelFmt": 0, "timestamp": 0, "eof": False}

    def get_width(self) -> int:
        return self._get("width")

    def set_width(self, width: int) -> None:
        self._set("width", width)

    def get_height(self) -> int:
        return self._get("height")

    def set_height(self, height: int) -> None:
        self._set("height", height)

    def get_pixel_fmt(self) -> PixelFmt:
        return PixelFmt(self._get("pixelFmt"))

    def set_pixel_fmt(self, pixel_fmt: int) -> None:
        self._set("pixelFmt", pixel_fmt)
