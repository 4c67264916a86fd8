from __future__ import annotations

from typing import Any

from ._arguments import as_float, as_int, as_optional_string, as_string, wrapped
from ._host.env import AwaitableEnv, acknowledged
from ._json import float_value, parse_json
from ._properties import MISSING, as_json, not_found, typed
from .error import TenError


class AsyncTenEnv(AwaitableEnv):
    """What an `AsyncExtension` is given."""

    async def init_property_from_json(self, json_str: str) -> TenError | None:
        return self._link.init_property(json_str)

    async def is_property_exist(self, path: str) -> tuple[bool, TenError | None]:
        return self._find(path) is not MISSING, None

    async def get_property_to_json(self, path: str | None = None) -> tuple[str, TenError | None]:
        return as_json(self._find(path), path)

    async def get_property_string(self, path: str) -> tuple[str, TenError | None]:
        """For a value of another type TEN gives None, and no error."""
        value = self._find(path)
        if value is MISSING:
            return "", not_found(path)
        text: Any = value if isinstance(value, str) else None
        return text, None

    async def get_property_int(self, path: str) -> tuple[int, TenError | None]:
        """For a value of another type TEN gives 0, and no error. It keeps only the low 32 bits of an integer."""
        value = self._find(path)
        number, error = typed(value, path, 0)
        return wrapped(number, 32), error if value is MISSING else None

    async def get_property_float(self, path: str) -> tuple[float, TenError | None]:
        return typed(self._find(path), path, 0.0)

    async def get_property_bool(self, path: str) -> tuple[bool, TenError | None]:
        return typed(self._find(path), path, False)

    async def set_property_from_json(self, path: str, json_str: str) -> TenError | None:
        value = parse_json(json_str)
        if isinstance(value, TenError):
            raise ValueError(value.error_message())
        return await self._set(path, value)

    async def set_property_string(self, path: str, value: str) -> TenError | None:
        return await self._set(path, as_string(value))

    async def set_property_int(self, path: str, value: int) -> TenError | None:
        return await self._set(path, as_int(value))

    async def set_property_float(self, path: str, value: float) -> TenError | None:
        return await self._set(path, float_value(as_float(value)))

    async def set_property_bool(self, path: str, value: int) -> TenError | None:
        return await self._set(path, bool(as_int(value)))

    def _find(self, path: str | None) -> Any:
        return self._link.properties.find(as_optional_string(path))

    async def _set(self, path: str, value: object) -> TenError | None:
        return await acknowledged(lambda on_ack: self._link.set_property(as_string(path), value, on_ack))
