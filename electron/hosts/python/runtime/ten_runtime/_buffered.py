from __future__ import annotations

from typing import ClassVar, TypeVar

from ._arguments import as_bytes, as_int
from .msg import Msg

B = TypeVar("B", bound="Buffered")


class Buffered(Msg):
    """A message with bytes of its own."""

    _lock_error: ClassVar[type[Exception]] = SystemError

    @classmethod
    def create(cls: type[B], name: str) -> B:
        return cls._make(name)

    def alloc_buf(self, size: int, /) -> None:
        if as_int(size) <= 0:
            raise ValueError(f"A buffer needs a size above 0, not {size}.")
        self._require_unsent()
        self._buffer = bytearray(size)

    def lock_buf(self) -> memoryview:
        self._require_unsent()
        if not self._buffer:
            raise self._lock_error(f"{self._name} has no buffer to lock.")
        # Received bytes are copied only when someone may write to them.
        if not isinstance(self._buffer, bytearray):
            self._buffer = bytearray(self._buffer)
        self._locks += 1
        return memoryview(self._buffer)

    def unlock_buf(self, buf: memoryview, /) -> None:
        view = as_bytes(buf)
        self._require_unsent()
        if not self._locks or view.obj is not self._buffer:
            raise self._lock_error(f"That is not a locked buffer of {self._name}.")
        self._locks -= 1

    def get_buf(self) -> bytearray:
        self._require_unsent()
        return bytearray(self._buffer)


class Frame(Buffered):
    def get_timestamp(self) -> int:
        return self._get("timestamp")

    def set_timestamp(self, timestamp: int, /) -> None:
        self._set("timestamp", timestamp, 64)

    def is_eof(self) -> bool:
        return bool(self._get("eof"))

    def set_eof(self, is_eof: bool, /) -> None:
        self._require_unsent()
        self._fields["eof"] = bool(is_eof)

    def _get(self, field: str) -> int:
        self._require_unsent()
        return int(self._fields[field])

    def _set(self, field: str, value: int, bits: int = 32) -> None:
        number = as_int(value, bits)
        self._require_unsent()
        self._fields[field] = number
