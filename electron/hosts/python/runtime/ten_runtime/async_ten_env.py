from __future__ import annotations

from ._host.env import AwaitableEnv, acknowledged
from ._properties import MISSING, as_float, as_int, as_string, parse_json
from .error import TenError


class AsyncTenEnv(AwaitableEnv):
    """What an `AsyncExtension` is given."""

    async def init_property_from_json(self, json_str: str) -> TenError | None:
        return self._link.init_property(json_str)

    async def is_property_exist(self, path: str) -> tuple[bool, TenError | None]:
        return self._link.properties.find(path) is not MISSING, None

    async def get_property_to_json(self, path: str | None = None) -> tuple[str, TenError | None]:
        return self._link.properties.get_json(path)

    async def get_property_string(self, path: str) -> tuple[str, TenError | None]:
        return self._link.properties.get(path, "")

    async def get_property_int(self, path: str) -> tuple[int, TenError | None]:
        return self._link.properties.get(path, 0)

    async def get_property_float(self, path: str) -> tuple[float, TenError | None]:
        return self._link.properties.get(path, 0.0)

    async def get_property_bool(self, path: str) -> tuple[bool, TenError | None]:
        return self._link.properties.get(path, False)

    async def set_property_from_json(self, path: str, json_str: str) -> TenError | None:
        return await self._set(path, parse_json(json_str))

    async def set_property_string(self, path: str, value: str) -> TenError | None:
        return await self._set(path, as_string(value))

    async def set_property_int(self, path: str, value: int) -> TenError | None:
        return await self._set(path, as_int(value))

    async def set_property_float(self, path: str, value: float) -> TenError | None:
        return await self._set(path, as_float(value))

    async def set_property_bool(self, path: str, value: int) -> TenError | None:
        return await self._set(path, bool(value))

    async def _set(self, path: str, value: object) -> TenError | None:
        return await acknowledged(lambda on_ack: self._link.set_property(path, value, on_ack))
