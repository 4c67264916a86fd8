from __future__ import annotations

from enum import IntEnum


class TenErrorCode(IntEnum):
    ErrorCodeGeneric = 1
    ErrorCodeInvalidJSON = 2
    ErrorCodeInvalidArgument = 3
    ErrorCodeInvalidType = 4
    ErrorCodeInvalidGraph = 5
    ErrorCodeTenIsClosed = 6
    ErrorCodeMsgNotConnected = 7
    ErrorCodeTimeout = 8


class TenError:
    """Returned, never raised."""

    _code: int
    _message: str

    def __init__(self, *_: object, **__: object) -> None:
        raise NotImplementedError("A TenError is made by TenError.create().")

    @classmethod
    def create(cls, error_code: int, error_message: str | None = None) -> TenError:
        error = cls.__new__(cls)
        error._code = int(error_code)
        error._message = error_message or ""
        return error

    def error_code(self) -> int:
        return self._code

    def error_message(self) -> str:
        return self._message

    def __repr__(self) -> str:
        return f"error_code: {self._code}, error_message: {self._message}"
