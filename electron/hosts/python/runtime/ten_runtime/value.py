from __future__ import annotations

from enum import IntEnum
from typing import Any, TypeVar

from .error import TenError, TenErrorCode

T = TypeVar("T")


class ValueType(IntEnum):
    INVALID = 0
    NULL = 1
    BOOL = 2
    INT = 3
    FLOAT = 4
    STRING = 5
    BYTES = 6
    ARRAY = 7
    OBJECT = 8
    JSON_STRING = 9


_SCALARS = {bool: ValueType.BOOL, int: ValueType.INT, float: ValueType.FLOAT, bytes: ValueType.BYTES}


class Value:
    """A value with its type, for the `fields` of a log line."""

    def __init__(self, value_type: ValueType, value_data: Any) -> None:
        self._type = value_type
        self._data = value_data

    @classmethod
    def from_bool(cls, value: bool) -> Value:
        return cls(ValueType.BOOL, value)

    @classmethod
    def from_int(cls, value: int) -> Value:
        return cls(ValueType.INT, value)

    @classmethod
    def from_float(cls, value: float) -> Value:
        return cls(ValueType.FLOAT, value)

    @classmethod
    def from_string(cls, value: str) -> Value:
        return cls(ValueType.STRING, value)

    @classmethod
    def from_buf(cls, value: bytes) -> Value:
        return cls(ValueType.BYTES, value)

    @classmethod
    def from_array(cls, value: list[Value]) -> Value:
        return cls(ValueType.ARRAY, value)

    @classmethod
    def from_object(cls, value: dict[str, Value]) -> Value:
        return cls(ValueType.OBJECT, value)

    @classmethod
    def from_json_string(cls, value: str) -> Value:
        return cls(ValueType.JSON_STRING, value)

    @classmethod
    def from_python(cls, value: object) -> Value:
        match value:
            case Value():
                return value
            case list():
                return cls.from_array(list(map(cls.from_python, value)))
            case dict():
                return cls.from_object({str(key): cls.from_python(item) for key, item in value.items()})
        scalar = next((value_type for kind, value_type in _SCALARS.items() if isinstance(value, kind)), None)
        return cls(scalar, value) if scalar else cls.from_string(str(value))

    def get_type(self) -> ValueType:
        return self._type

    def get_bool(self) -> tuple[bool, TenError | None]:
        return self._get(ValueType.BOOL, False)

    def get_int(self) -> tuple[int, TenError | None]:
        return self._get(ValueType.INT, 0)

    def get_float(self) -> tuple[float, TenError | None]:
        return self._get(ValueType.FLOAT, 0.0)

    def get_string(self) -> tuple[str, TenError | None]:
        return self._get(ValueType.STRING, "")

    def get_buf(self) -> tuple[bytes, TenError | None]:
        return self._get(ValueType.BYTES, b"")

    def get_array(self) -> tuple[list[Value], TenError | None]:
        return self._get(ValueType.ARRAY, [])

    def get_object(self) -> tuple[dict[str, Value], TenError | None]:
        return self._get(ValueType.OBJECT, {})

    def get_json_string(self) -> tuple[str, TenError | None]:
        return self._get(ValueType.JSON_STRING, "")

    def _get(self, wanted: ValueType, empty: T) -> tuple[T, TenError | None]:
        if self._type == wanted:
            return self._data, None
        return empty, TenError.create(TenErrorCode.ErrorCodeInvalidType, f"It is {self._type.name}, not {wanted.name}.")

    def __repr__(self) -> str:
        return repr(self._data)
