"""Lets the bridge see the other Python nodes. TEN has no API for that, so this leans on two private names.

TEN calls `_proxy_on_…` of an extension for each stage and message, and an env does all its work through `_internal`.
"""

from __future__ import annotations

import copy
import functools
from collections.abc import Callable
from typing import Any

import ten_runtime
from ten_runtime import AsyncExtension, Cmd, CmdResult, Extension

from .bridge import COMMAND, DESTS, Bridge, Node

_ARRIVALS = [f"_proxy_on_{kind}" for kind in ("cmd", "data", "audio_frame", "video_frame")]
_CONFIGURE, _INIT = "_proxy_on_configure", "_proxy_on_init"
_NAME, _NODE = "_patchbay_name", "_patchbay_node"
_LEVELS = {"INFO": "info", "WARN": "warn", "ERROR": "error"}


def _safely(look: Callable[..., Any], *args: Any) -> Any:
    """An exception here would end the whole app, and no message is worth that."""
    try:
        return look(*args)
    except Exception:
        return None


class _WatchedEnv:
    """Takes the place of an env's `_internal`."""

    def __init__(self, bridge: Bridge, node: Node, real: Any) -> None:
        self._bridge, self._node, self._real = bridge, node, real
        for kind in ("data", "audio_frame", "video_frame"):
            setattr(self, f"send_{kind}", functools.partial(self._send, getattr(real, f"send_{kind}")))

    def __getattr__(self, name: str) -> Any:
        return getattr(self._real, name)

    def on_start_done(self) -> Any:
        self._bridge.set_state(self._node, "running")
        return self._real.on_start_done()

    def on_stop_done(self) -> Any:
        self._bridge.set_state(self._node, "stopped")
        return self._real.on_stop_done()

    def _send(self, send: Callable[..., Any], message: Any, on_error: Any = None) -> Any:
        if not (self._bridge.is_watching(self._node) and _safely(self._bridge.on_send, self._node, message)):
            return send(message, on_error)
        if on_error:
            on_error(self._node.env, None)
        return None

    def send_cmd(self, command: Any, on_result: Any, *rest: Any) -> Any:
        tell = self._bridge.is_watching(self._node) and _safely(self._bridge.on_command, self._node, command)
        if not (tell and on_result):
            return self._real.send_cmd(command, on_result, *rest)

        def told(*result: Any) -> Any:
            _safely(tell, *result)
            return on_result(*result)

        return self._real.send_cmd(command, told, *rest)

    def return_result(self, result: Any, *rest: Any) -> Any:
        if self._bridge.is_watching(self._node):
            _safely(self._bridge.on_return, self._node, result)
        return self._real.return_result(result, *rest)

    def log(self, *args: Any) -> Any:
        error = self._real.log(*args)
        if self._bridge.is_watching(self._node):
            _safely(self._tell_log, *args)
        return error

    def _tell_log(self, level: Any, _function: Any, _file: Any, _line: Any, category: Any, text: str, *_: Any) -> None:
        if name := _LEVELS.get(level.name):
            # TEN ends the process straight after it has logged these words.
            self._bridge.on_log(self._node, name, text, category, text.startswith("Uncaught exception"))


def _watch_class(bridge: Bridge, cls: Any, own: type) -> None:
    create, configure, init = cls.__new__, getattr(cls, _CONFIGURE), getattr(cls, _INIT)

    def new(subclass: Any, name: str, *args: Any, **more: Any) -> Any:
        extension = create(subclass, name, *args, **more)
        setattr(extension, _NAME, name)
        return extension

    def adopt(extension: Any, env: Any) -> None:
        # An extension that was created before the bridge was loaded has at most the name that it keeps itself.
        kept = extension.name if isinstance(extension, AsyncExtension) else ""
        node = Node(getattr(extension, _NAME, kept), copy.copy(env))
        watched = _WatchedEnv(bridge, node, env._internal)
        if not node.name or bridge.add(node):
            env._internal = watched
            setattr(extension, _NODE, node)

    def on_configure(extension: Any, env: Any) -> Any:
        if not isinstance(extension, own):
            _safely(adopt, extension, env)
        return configure(extension, env)

    def on_init(extension: Any, env: Any) -> Any:
        if (node := getattr(extension, _NODE, None)) and not node.name:
            _safely(bridge.ask_name, node)
        return init(extension, env)

    def watch_arrivals(deliver: Callable[..., Any]) -> Callable[..., Any]:
        def on_message(extension: Any, env: Any, message: Any) -> Any:
            node = getattr(extension, _NODE, None)
            taken = node and bridge.is_watching(node) and _safely(bridge.on_arrival, node, message)
            return None if taken else deliver(extension, env, message)

        return on_message

    cls.__new__ = staticmethod(new)
    setattr(cls, _CONFIGURE, on_configure)
    setattr(cls, _INIT, on_init)
    for name in _ARRIVALS:
        setattr(cls, name, watch_arrivals(getattr(cls, name)))


def _mark_messages(bridge: Bridge) -> None:
    base: Any = next(cls for cls in Cmd.__mro__ if "set_dests" in vars(cls))
    results: Any = CmdResult
    set_dests, create_result = base.set_dests, results.create

    def name_here(loc: Any) -> str:
        """Gives no name for a node of another graph."""
        return str(loc.extension_name or "") if not loc.graph_id or loc.extension_name in bridge.nodes else ""

    def remember_dests(message: Any, locs: list[Any]) -> Any:
        error = set_dests(message, locs)
        if error is None:
            _safely(lambda: setattr(message, DESTS, list(map(name_here, locs))))
        return error

    def remember_command(*args: Any, **named: Any) -> Any:
        result = create_result(*args, **named)
        _safely(lambda: setattr(result, COMMAND, getattr(named.get("target_cmd") or args[1], COMMAND, None)))
        return result

    base.set_dests = remember_dests
    results.create = staticmethod(remember_command)


def watch_python_nodes(bridge: Bridge, own: type) -> None:
    """Leaves TEN as it is, and says so, if it lacks one of the names."""
    classes = {"Extension": Extension, "AsyncExtension": AsyncExtension}
    hooks = (_CONFIGURE, _INIT, *_ARRIVALS)
    missing = [f"{name}.{hook}" for name, cls in classes.items() for hook in hooks if not hasattr(cls, hook)]
    if not any("_internal" in getattr(cls, "__annotations__", {}) for cls in ten_runtime.TenEnv.__mro__):
        missing.append("TenEnv._internal")
    if missing:
        bridge.notice = f"This version of TEN has no {missing[0]}, so the bridge can neither see nor swap its nodes."
        return
    _mark_messages(bridge)
    for cls in classes.values():
        _watch_class(bridge, cls, own)
