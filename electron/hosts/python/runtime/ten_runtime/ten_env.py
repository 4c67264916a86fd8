from __future__ import annotations

from queue import SimpleQueue
from typing import Any

from ._host.env import CallbackEnv
from ._properties import MISSING, as_float, as_int, as_string, parse_json
from .error import TenError


class TenEnv(CallbackEnv):
    """What a synchronous extension, an addon and an app are given."""

    def on_configure_done(self) -> None:
        self._link.done("configure")

    def on_create_instance_done(self, instance: object, context: Any) -> None:
        context.put(instance)

    def init_property_from_json(self, json_str: str) -> TenError | None:
        return self._link.init_property(json_str)

    def is_property_exist(self, path: str) -> tuple[bool, TenError | None]:
        return self._link.properties.find(path) is not MISSING, None

    def get_property_to_json(self, path: str | None = None) -> tuple[str, TenError | None]:
        return self._link.properties.get_json(path)

    def get_property_string(self, path: str) -> tuple[str, TenError | None]:
        return self._link.properties.get(path, "")

    def get_property_int(self, path: str) -> tuple[int, TenError | None]:
        return self._link.properties.get(path, 0)

    def get_property_float(self, path: str) -> tuple[float, TenError | None]:
        return self._link.properties.get(path, 0.0)

    def get_property_bool(self, path: str) -> tuple[bool, TenError | None]:
        return self._link.properties.get(path, False)

    def set_property_from_json(self, path: str, json_str: str) -> TenError | None:
        return self._set(path, parse_json(json_str))

    def set_property_string(self, path: str, value: str) -> TenError | None:
        return self._set(path, as_string(value))

    def set_property_int(self, path: str, value: int) -> TenError | None:
        return self._set(path, as_int(value))

    def set_property_float(self, path: str, value: float) -> TenError | None:
        return self._set(path, as_float(value))

    def set_property_bool(self, path: str, value: bool) -> TenError | None:
        return self._set(path, bool(value))

    def _set(self, path: str, value: object) -> TenError | None:
        verdict: SimpleQueue[TenError | None] = SimpleQueue()
        return self._link.set_property(path, value, verdict.put) or verdict.get()
