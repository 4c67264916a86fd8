from __future__ import annotations

from enum import IntEnum

from ._arguments import as_optional_string


class TenErrorCode(IntEnum):
    ErrorCodeGeneric = 1
    ErrorCodeInvalidJSON = 2
    ErrorCodeInvalidArgument = 3
    ErrorCodeInvalidType = 4
    ErrorCodeInvalidGraph = 5
    ErrorCodeTenIsClosed = 6
    ErrorCodeMsgNotConnected = 7
    ErrorCodeTimeout = 8


# TEN gives these two codes as well, though its enum has no names for them.
NO_CODE = 0
NOT_FOUND = 100_000


class TenError:
    """Returned, never raised."""

    _code: int
    _message: str

    def __init__(self, *_: object, **__: object) -> None:
        raise NotImplementedError("A TenError is made by TenError.create().")

    @classmethod
    def create(cls, error_code: TenErrorCode, error_message: str | None = None) -> TenError:
        return failure(error_code.value, as_optional_string(error_message) or "")

    def error_code(self) -> int:
        return self._code

    def error_message(self) -> str:
        return self._message

    def __repr__(self) -> str:
        return f"error_code: {self._code}, error_message: {self._message}"


def failure(code: int, message: str) -> TenError:
    error = TenError.__new__(TenError)
    error._code = int(code)
    error._message = message
    return error
