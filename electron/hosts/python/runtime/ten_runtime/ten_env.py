from __future__ import annotations

from queue import SimpleQueue
from typing import Any

from ._abort import abort
from ._arguments import as_float, as_int, as_optional_string, as_string
from ._host.env import CallbackEnv
from ._json import float_value, parse_json
from ._properties import MISSING, as_json, not_found, typed
from .error import NO_CODE, TenError


class TenEnv(CallbackEnv):
    """What a synchronous extension, an addon and an app are given."""

    def on_configure_done(self) -> None:
        self._link.done("configure")

    def on_create_instance_done(self, instance: object, context: Any) -> None:
        context.put(instance)

    def init_property_from_json(self, json_str: str) -> TenError | None:
        """TEN does not tell a synchronous caller that the text was refused, so only the log can."""
        error = self._link.init_property(json_str)
        return self.log_warn(error.error_message()) if error else None

    def is_property_exist(self, path: str) -> tuple[bool, TenError | None]:
        return (False, not_found(path)) if self._find(path) is MISSING else (True, None)

    def get_property_to_json(self, path: str | None = None) -> tuple[str, TenError | None]:
        return as_json(self._find(as_optional_string(path) or ""), path)

    def get_property_string(self, path: str) -> tuple[str, TenError | None]:
        return typed(self._find(path), path, "", NO_CODE)

    def get_property_int(self, path: str) -> tuple[int, TenError | None]:
        return typed(self._find(path), path, 0)

    def get_property_float(self, path: str) -> tuple[float, TenError | None]:
        return typed(self._find(path), path, 0.0)

    def get_property_bool(self, path: str) -> tuple[bool, TenError | None]:
        return typed(self._find(path), path, False)

    def set_property_from_json(self, path: str, json_str: str) -> TenError | None:
        value = parse_json(json_str)
        return value if isinstance(value, TenError) else self._set(path, value)

    def set_property_string(self, path: str, value: str) -> TenError | None:
        return self._set(path, as_string(value))

    def set_property_int(self, path: str, value: int) -> TenError | None:
        return self._set(path, as_int(value))

    def set_property_float(self, path: str, value: float) -> TenError | None:
        return self._set(path, float_value(as_float(value)))

    def set_property_bool(self, path: str, value: bool) -> TenError | None:
        return self._set(path, bool(value))

    def _find(self, path: str) -> Any:
        return self._link.properties.find(as_string(path))

    def _set(self, path: str, value: object) -> TenError | None:
        verdict: SimpleQueue[TenError | None] = SimpleQueue()
        error = self._link.set_property(as_string(path), value, verdict.put) or verdict.get()
        if error and not self._link.closed:
            abort(f"A synchronous extension made a change that its manifest refuses: {error.error_message()}")
        return error
