"""The graph of a test: its nodes' properties, its routes and their conversions."""

from __future__ import annotations

import copy
import os
import re
from dataclasses import dataclass, field
from typing import Any

from .._json import VOID
from .._properties import MISSING, Properties
from ..msg import Msg

TESTER = "ten:test_extension"

_PLACEHOLDER = re.compile(r"\$\{env:([^|]+)(?:\|(.*))?\}", re.DOTALL)
_KINDS = ("cmd", "data", "audio_frame", "video_frame")


@dataclass
class Graph:
    nodes: list[dict[str, Any]]
    # In single mode, whatever one of the two nodes sends goes to the other.
    single: bool = False
    # From sender, kind and name to each receiver and its `msg_conversion`.
    routes: dict[tuple[str, str, str], dict[str, dict[str, Any] | None]] = field(default_factory=dict)

    def receivers(self, sender: str, message: dict[str, Any]) -> list[str]:
        if self.single:
            return [node["name"] for node in self.nodes if node["name"] != sender]
        return list(message.get("dests") or self.routes.get((sender, message["kind"], message["name"]), ()))

    def conversion(self, sender: str, message: dict[str, Any], receiver: str) -> dict[str, Any] | None:
        return self.routes.get((sender, message["kind"], message["name"]), {}).get(receiver)


def single_graph(addon: str, property: object) -> Graph:
    return Graph([{"name": TESTER, "addon": TESTER}, {"name": addon, "addon": addon, "property": property}], True)


def read_graph(written: dict[str, Any]) -> Graph:
    graph = Graph(written.get("nodes", []))
    if not any(node.get("addon") == TESTER for node in graph.nodes):
        raise ValueError(f"The test's graph needs a node whose addon is {TESTER}.")
    for connection in written.get("connections", []):
        here = connection["extension"]
        for kind in _KINDS:
            for flow in connection.get(kind, []):
                ends = [(here, end["extension"], end) for end in flow.get("dest", [])]
                ends += [(end["extension"], here, end) for end in flow.get("source", [])]
                for name in flow.get("names") or [flow["name"]]:
                    for sender, receiver, end in ends:
                        graph.routes.setdefault((sender, kind, name), {})[receiver] = end.get("msg_conversion")
    return graph


def resolve_placeholders(settings: Any) -> Any:
    """TEN leaves `${name}` as it is, and gives up on every placeholder after it."""
    given_up = False

    def resolve(value: Any) -> Any:
        nonlocal given_up
        if isinstance(value, dict):
            return {key: resolve(item) for key, item in value.items()}
        if isinstance(value, list):
            return list(map(resolve, value))
        if given_up or not (isinstance(value, str) and value.startswith("${") and value.endswith("}")):
            return value
        given_up = ":" not in value
        return value if given_up else _variable(value)

    return resolve(settings)


def _variable(placeholder: str) -> str:
    if not (match := _PLACEHOLDER.fullmatch(placeholder)):
        raise LookupError("A placeholder has a scope other than env, the only one that TEN knows.")
    resolved = os.environ.get(match[1], match[2])
    if resolved is None:
        raise LookupError(f"The variable {match[1]} is not set, and its placeholder has no default.")
    return resolved


def convert(message: Msg, conversion: dict[str, Any]) -> None:
    original = message._properties
    message._tree = original.copy() if conversion.get("keep_original") else Properties()
    for rule in conversion.get("rules", []):
        value = rule["value"] if rule["conversion_mode"] == "fixed_value" else original.find(rule["original_path"])
        message._put(rule["path"], VOID if value is MISSING else copy.deepcopy(value))
