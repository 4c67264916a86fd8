from __future__ import annotations

from typing import Any, ClassVar, TypeVar

from ._properties import MISSING, Properties, as_float, as_int, as_string, parse_json
from .error import TenError, TenErrorCode
from .loc import Loc

__all__ = ["Loc", "Msg"]

M = TypeVar("M", bound="Msg")


class Msg:
    """What commands, results, data and frames share. Sending one uses it up."""

    _kind: ClassVar[str]
    _name: str
    _tree: Properties | None
    # Fixed fields, such as an audio frame's format, spelt as they go to the runner.
    _fields: dict[str, Any]
    _default_fields: ClassVar[dict[str, Any]] = {}
    _buffer: bytes | bytearray = b""
    _locks = 0
    _dests: tuple[str, ...] = ()
    _source: str | None = None
    _graph_id: str | None = None
    # The runner's number for the received command that this is, or that this answers.
    _ref: int | None = None

    def __init__(self, *_: object, **__: object) -> None:
        name = type(self).__name__
        raise NotImplementedError(f"A {name} is made by {name}.create().")

    @classmethod
    def _make(cls: type[M], name: str, json: str = "{}") -> M:
        message = cls.__new__(cls)
        message._name = as_string(name)
        message._tree = Properties(json)
        message._fields = cls._default_fields.copy()
        return message

    @property
    def _properties(self) -> Properties:
        if self._tree is None:
            raise ValueError(f"The message {self._name} has been sent, and cannot be used again.")
        return self._tree

    def clone(self: M) -> M:
        twin = self._make(self._name)
        twin._tree = self._properties.copy()
        twin._fields = self._fields.copy()
        twin._buffer = bytes(self._buffer)
        twin._dests, twin._source, twin._graph_id = self._dests, self._source, self._graph_id
        return twin

    def get_name(self) -> str:
        return self._name

    def set_name(self, name: str) -> None:
        self._name = as_string(name)

    def get_source(self) -> Loc:
        return Loc() if self._source is None else Loc("", self._graph_id, self._source)

    def set_dests(self, locs: list[Loc]) -> TenError | None:
        for loc in locs:
            if loc.app_uri is None or (loc.extension_name is not None and loc.graph_id is None):
                problem = 'A destination needs an app_uri, and a node a graph_id too. "" means the sender\'s own.'
                return TenError.create(TenErrorCode.ErrorCodeInvalidArgument, problem)
        self._dests = tuple(loc.extension_name or "" for loc in locs)
        return None

    def is_property_exist(self, path: str) -> tuple[bool, TenError | None]:
        return self._properties.find(path) is not MISSING, None

    def get_property_to_json(self, path: str | None = None) -> tuple[str, TenError | None]:
        return self._properties.get_json(path)

    def get_property_string(self, path: str) -> tuple[str, TenError | None]:
        return self._properties.get(path, "")

    def get_property_int(self, path: str) -> tuple[int, TenError | None]:
        return self._properties.get(path, 0)

    def get_property_float(self, path: str) -> tuple[float, TenError | None]:
        return self._properties.get(path, 0.0)

    def get_property_bool(self, path: str) -> tuple[bool, TenError | None]:
        return self._properties.get(path, False)

    def get_property_buf(self, path: str) -> tuple[bytearray, TenError | None]:
        buf, error = self._properties.get(path, b"")
        return bytearray(buf), error

    def set_property_from_json(self, path: str | None, json_str: str) -> TenError | None:
        return self._properties.set(path, parse_json(json_str))

    def set_property_string(self, path: str, value: str) -> TenError | None:
        return self._properties.set(path, as_string(value))

    def set_property_int(self, path: str, value: int) -> TenError | None:
        return self._properties.set(path, as_int(value))

    def set_property_float(self, path: str, value: float) -> TenError | None:
        return self._properties.set(path, as_float(value))

    def set_property_bool(self, path: str, value: int) -> TenError | None:
        return self._properties.set(path, bool(as_int(value)))

    def set_property_buf(self, path: str, value: bytes | bytearray | memoryview) -> TenError | None:
        try:
            buf = memoryview(value).tobytes()
        except TypeError:
            raise ValueError(f"Expected bytes, not {type(value).__name__}.") from None
        return self._properties.set(path, buf)
