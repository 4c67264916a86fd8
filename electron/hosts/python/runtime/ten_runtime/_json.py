"""JSON as TEN reads and writes it, and the values that TEN holds but JSON cannot."""

from __future__ import annotations

import json
import math
import re
from dataclasses import dataclass
from decimal import Decimal
from json.encoder import encode_basestring
from typing import Any

from ._abort import abort
from ._arguments import as_string
from .error import NO_CODE, TenErrorCode, failure

INT64_MAX = 2**63 - 1


@dataclass(frozen=True)
class NonJson:
    """`kind` is `void`, `Infinity`, `-Infinity` or `NaN`."""

    kind: str


# TEN leaves this in an array's gaps, and where a conversion finds nothing to copy.
VOID = NonJson("void")


def float_value(number: float) -> float | NonJson:
    return number if math.isfinite(number) else NonJson(json.dumps(number))


_ENCODER = json.JSONEncoder(ensure_ascii=False, allow_nan=False, separators=(",", ":"), default=lambda _other: None)


def to_json(value: object) -> str:
    """Gives the text for the runner, with null for whatever JSON cannot hold."""
    return _ENCODER.encode(value)


def _finite(text: str) -> float:
    number = float(text)
    if not math.isfinite(number):
        raise ValueError(f"{text} is not a JSON number")
    return number


_DECODER = json.JSONDecoder(parse_float=_finite, parse_constant=_finite)
_NEEDS_A_LOOK = re.compile(r"\\u(?:0000|[dD][89a-fA-F])|\d{19}")


def load(text: str) -> Any:
    value = _DECODER.decode(text)
    return _as_ten_holds(value) if _NEEDS_A_LOOK.search(text) else value


def _as_ten_holds(value: Any) -> Any:
    if isinstance(value, str):
        return as_string(value.partition("\0")[0])
    if isinstance(value, dict):
        return {_as_ten_holds(key): _as_ten_holds(item) for key, item in value.items()}
    if isinstance(value, list):
        return list(map(_as_ten_holds, value))
    return _finite(str(value)) if type(value) is int and not -(2**63) <= value < 2**64 else value


def parse_json(text: str) -> Any:
    """Gives a `TenError` in place of the value when the text is not JSON."""
    text = as_string(text)
    try:
        return load(text)
    except ValueError as cause:
        return failure(TenErrorCode.ErrorCodeInvalidJSON if text else NO_CODE, f"Invalid JSON: {cause}")


def dump(value: Any, path: str, indent: str = "\n") -> str:
    """Gives the text that an extension gets. `path` says where the value is, in case it cannot be written."""
    if isinstance(value, str):
        return encode_basestring(value)
    if isinstance(value, float):
        return _spell_float(value)
    inner = indent + "    "
    if isinstance(value, dict) and value:
        prefix = f"{path}." if path else ""
        members = [f"{encode_basestring(key)}: {dump(item, prefix + key, inner)}" for key, item in value.items()]
        return f"{{{inner}{(',' + inner).join(members)}{indent}}}"
    if isinstance(value, list) and value:
        items = [dump(item, f"{path}[{index}]", inner) for index, item in enumerate(value)]
        return f"[{inner}{(',' + inner).join(items)}{indent}]"
    if isinstance(value, NonJson):
        cause = "has no value, as a conversion found nothing to copy or an array has a gap"
        abort(f"The property {path} cannot be read as JSON: it {cause if value == VOID else 'is ' + value.kind}.")
    if type(value) is int:
        if value > INT64_MAX:
            abort(f"The property {path} cannot be read as JSON: it is too large for int64.")
        return str(value)
    return to_json(value)


def _spell_float(number: float) -> str:
    text = repr(number)
    digits, _, exponent = text.partition("e")
    if not exponent:
        return text
    if not -7 < int(exponent) < 21:
        return f"{digits}e{int(exponent)}"
    plain = format(Decimal(text), "f")
    return plain if "." in plain else f"{plain}.0"
