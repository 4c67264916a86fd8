from enum import IntEnum
from typing import Any, ClassVar

from ._abort import abort
from ._buffered import Frame
from ._properties import Steps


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
    _default_fields: ClassVar[dict[str, Any]] = {"width": 0, "height": 0, "pixelFmt": 2, "timestamp": 0, "eof": False}
    _readable_fields: ClassVar[dict[str | int, str]] = {
        "width": "width",
        "height": "height",
        "pixel_fmt": "pixelFmt",
        "timestamp": "timestamp",
        "is_eof": "eof",
    }

    def get_buf(self) -> bytearray:
        if not (buffer := super().get_buf()):
            abort(f"The buffer of the video frame {self._name} was read, and it has none.")
        return buffer

    def _put_own(self, steps: Steps, value: Any) -> None:
        """A video frame cannot be renamed in this way, but its format can be set."""
        field = self._readable_fields.get(steps[-1], "eof")
        if field != "eof":
            self._fields[field] = value if type(value) is int else 0

    def get_width(self) -> int:
        return self._get("width")

    def set_width(self, width: int, /) -> None:
        self._set("width", width)

    def get_height(self) -> int:
        return self._get("height")

    def set_height(self, height: int, /) -> None:
        self._set("height", height)

    def get_pixel_fmt(self) -> int:
        return self._get("pixelFmt")

    def set_pixel_fmt(self, pixel_fmt: int, /) -> None:
        self._set("pixelFmt", pixel_fmt)
