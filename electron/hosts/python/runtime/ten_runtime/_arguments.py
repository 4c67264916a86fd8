"""Reads arguments as TEN's C binding does, which raises ValueError for any that it cannot take."""

from __future__ import annotations

import operator
from typing import Any


def as_string(value: object) -> str:
    if not isinstance(value, str):
        raise ValueError(f"Expected a string, not {type(value).__name__}.")
    if "\0" in value:
        raise ValueError("TEN takes no string with a NUL character in it.")
    if not value.isascii():
        try:
            value.encode()
        except UnicodeEncodeError:
            raise ValueError("TEN takes no string with half of a surrogate pair in it.") from None
    # `str()` would give the name of a string enum's member, not its value.
    return str.__str__(value)


def as_optional_string(value: object) -> str | None:
    return None if value is None else as_string(value)


def as_int(value: Any, bits: int = 32) -> int:
    try:
        number = int(operator.index(value))
    except TypeError:
        raise ValueError(f"Expected an integer, not {type(value).__name__}.") from None
    if wrapped(number, bits) != number:
        raise ValueError(f"TEN takes an integer of {bits} bits here, which {number} is not.")
    return number


def wrapped(number: int, bits: int) -> int:
    """Gives what C keeps of a number in a signed integer of this width."""
    half = 1 << (bits - 1)
    return (number + half) % (2 * half) - half


def as_float(value: Any) -> float:
    if not (hasattr(value, "__float__") or hasattr(value, "__index__")):
        raise ValueError(f"Expected a number, not {type(value).__name__}.")
    try:
        return float(value)
    except (OverflowError, TypeError) as cause:
        raise ValueError(f"Expected a number that fits a float: {cause}.") from None


def as_bytes(value: Any) -> memoryview:
    try:
        view = memoryview(value)
    except TypeError:
        raise ValueError(f"Expected bytes, not {type(value).__name__}.") from None
    if not view.nbytes:
        raise ValueError("TEN takes no empty buffer.")
    return view
