from __future__ import annotations

from typing import TypeVar

from ._properties import as_int
from .msg import Msg

B = TypeVar("B", bound="Buffered")


class Buffered(Msg):
    """A message with bytes of its own."""

    @classmethod
    def create(cls: type[B], name: str) -> B:
        return cls._make(name)

    def alloc_buf(self, size: int) -> None:
        if as_int(size) <= 0:
            raise ValueError(f"A buffer needs a size above 0, not {size}.")
        self._buffer = bytearray(size)

    def lock_buf(self) -> memoryview:
        # Received bytes are copied only when someone may write to them.
        if not isinstance(self._buffer, bytearray):
            self._buffer = bytearray(self._buffer)
        self._locks += 1
        return memoryview(self._buffer)

    def unlock_buf(self, buf: memoryview) -> None:
        if not self._locks:
            raise RuntimeError(f"The buffer of {self._name} is not locked.")
        self._locks -= 1

    def get_buf(self) -> bytearray:
        return bytearray(self._buffer)


class Frame(Buffered):
    def get_timestamp(self) -> int:
        return self._get("timestamp")

    def set_timestamp(self, timestamp: int) -> None:
        self._set("timestamp", timestamp)

    def is_eof(self) -> bool:
        return bool(self._fields["eof"])

    def set_eof(self, is_eof: bool) -> None:
        self._fields["eof"] = bool(is_eof)

    def _get(self, field: str) -> int:
        return int(self._fields[field])

    def _set(self, field: str, value: int) -> None:
        self._fields[field] = as_int(value)
