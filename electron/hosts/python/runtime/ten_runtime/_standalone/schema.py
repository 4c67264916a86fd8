"""An addon's `api`, and the check that TEN makes of properties and messages against it."""

from __future__ import annotations

import importlib.util
import math
import re
from array import array
from pathlib import Path
from typing import Any

from .._json import VOID, NonJson
from .imports import read_json

Schema = dict[str, Any]

_PLAIN: dict[str, type] = {"string": str, "bool": bool, "buf": bytes, "array": list, "object": dict}
_MESSAGE_LIST = re.compile(r"(cmd|data|audio_frame|video_frame)_(in|out)")


class MisfitError(ValueError):
    pass


class Api:
    def __init__(self, addon_folder: Path | None = None) -> None:
        self.property: Schema = {"properties": {}, "required": []}
        self._messages: dict[tuple[str, str], Schema] = {}
        if addon_folder:
            self._add(read_json(addon_folder / "manifest.json").get("api", {}), addon_folder, set())

    def message(self, kind: str, direction: str, name: str, *, result: bool = False) -> Schema | None:
        declared = self._messages.get((f"{kind}_{direction}", name), {})
        return _block(declared.get("result", {}) if result else declared)

    def _add(self, api: Schema, folder: Path, seen: set[Path]) -> None:
        for interface in api.get("interface", []):
            file = _find_interface(interface.get("import_uri", ""), folder)
            if file and file not in seen:
                self._add(read_json(file), file.parent, seen | {file})
        if block := _block(api):
            self.property["properties"] |= block.get("properties", {})
            self.property["required"] += block.get("required", [])
        for key in filter(_MESSAGE_LIST.fullmatch, api):
            self._messages |= {(key, message.get("name")): message for message in api[key]}


def _block(owner: Schema) -> Schema | None:
    block: Schema | None = owner.get("property")
    if not block or "properties" in block:
        return block
    # Older manifests list the fields directly, with `required` beside them.
    return {"properties": block, "required": owner.get("required", [])}


def _find_interface(uri: str, folder: Path) -> Path | None:
    """In a source checkout the path to ten_ai_base dangles, so it is followed into the one that is in use."""
    if (folder / uri).is_file():
        return (folder / uri).resolve()
    _, found, inside = uri.partition("ten_ai_base/")
    base = importlib.util.find_spec("ten_ai_base") if found else None
    return Path(base.origin).parents[2] / inside if base and base.origin else None


def fit(value: Any, schema: Schema, path: str = "") -> Any:
    """Gives the value with its numbers in their declared types. Undeclared fields pass."""
    declared = schema.get("type", "object")
    if declared.startswith(("int", "uint", "float")):
        return _fit_number(value, declared, path)
    if not isinstance(value, _PLAIN.get(declared, object)):
        raise _wrong_type(value, declared, path)
    if isinstance(value, list) and "items" in schema:
        return [fit(item, schema["items"], f"{path}[{index}]") for index, item in enumerate(value)]
    if not isinstance(value, dict):
        return value
    prefix = f"{path}." if path else ""
    if absent := [prefix + key for key in schema.get("required", []) if key not in value]:
        raise MisfitError(f"{', '.join(absent)} must be given")
    fields = schema.get("properties", {})
    return {key: fit(item, fields[key], prefix + key) if key in fields else item for key, item in value.items()}


def _fit_number(value: Any, declared: str, path: str) -> int | float | NonJson:
    if declared == "float64" and isinstance(value, NonJson) and value != VOID:
        return value
    if type(value) is not int and not (type(value) is float and declared.startswith("float")):
        raise _wrong_type(value, declared, path)
    if declared.startswith("float"):
        form = "f" if declared == "float32" else "d"
        held: float = array(form, [value])[0]
        if math.isinf(held) or (type(value) is int and held != value):
            raise MisfitError(f"{path} does not fit in {declared}")
        return held
    span = 1 << int(declared.partition("int")[2] or 64)
    lowest = 0 if declared.startswith("u") else -span // 2
    if not lowest <= value < lowest + span:
        raise MisfitError(f"{path} does not fit in {declared}")
    return int(value)


def _wrong_type(value: object, declared: str, path: str) -> MisfitError:
    return MisfitError(f"{path} must be {declared}, not {'null' if value is None else type(value).__name__}")
