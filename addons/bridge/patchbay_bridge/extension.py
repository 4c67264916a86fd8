from __future__ import annotations

import json
import os
import time
from pathlib import Path
from typing import Any

from ten_runtime import Addon, AudioFrame, Cmd, Data, Extension, TenEnv, VideoFrame, register_addon_as_extension

from .bridge import Bridge, Node
from .hooks import watch_python_nodes
from .link import Link
from .messages import decode_result, failure, kind_of

_TOKEN_FILE = Path(__file__).with_name("token")
_LAST_FRAMES_S = 0.3

bridge = Bridge()


class BridgeExtension(Extension):
    """One node of this addon connects the graph to Patchbay. Any with `stands_in` lends Patchbay its name and wires."""

    def __init__(self, name: str) -> None:
        super().__init__(name)
        self._name = name
        bridge.own_names.append(name)
        self._link: Link | None = None

    def on_init(self, ten_env: TenEnv) -> None:
        settings = json.loads(ten_env.get_property_to_json("")[0] or "{}")
        self._node = Node(self._name, ten_env, stands_in=bool(settings.get("stands_in")))
        if self._node.stands_in:
            bridge.add(self._node)
        else:
            try:
                self._link = self._connect(settings)
            except (OSError, ValueError) as error:
                ten_env.log_warn(f"Patchbay cannot join this agent: {error}")
                bridge.outbox.set_open(bridge.home is not None)
        ten_env.on_init_done()

    def _connect(self, settings: dict[str, Any]) -> Link:
        if bridge.home:
            raise ValueError(f"{bridge.home.name} is already the bridge of this process.")
        host, _, port = str(settings.get("address", "")).rpartition(":")
        if not (host and port.isdigit()):
            raise ValueError("Its setting `address` must be HOST:PORT.")
        token = os.environ.get("PATCHBAY_BRIDGE_TOKEN") or _TOKEN_FILE.read_text().strip()
        if not token:
            raise ValueError(f"{_TOKEN_FILE} is empty.")
        about = {
            "graph": settings.get("graph", ""),
            "channel": settings.get("channel", ""),
            "pid": os.getpid(),
            "since": time.time(),
        }
        bridge.home = self._node
        if bridge.notice:
            self._node.env.log_warn(bridge.notice)
        address = (host.strip("[]"), int(port))
        return Link(address, token, bridge.outbox, lambda: about | bridge.describe(), bridge.obey, bridge.release)

    def on_start(self, ten_env: TenEnv) -> None:
        if self._node.stands_in:
            bridge.set_state(self._node, "running")
        ten_env.on_start_done()

    def on_stop(self, ten_env: TenEnv) -> None:
        if self._link:
            bridge.outbox.put({"op": "bye"})
            bridge.outbox.wait_until_written(_LAST_FRAMES_S)
            self._link.close()
            bridge.home = None
        # When another addon fails to load, TEN stops this one without having started it.
        if hasattr(self, "_node"):
            self._node.state = "stopped"
        ten_env.on_stop_done()

    def _take(self, ten_env: TenEnv, message: Any) -> None:
        if bridge.take_name(message):
            return
        if self._node.stands_in and bridge.outbox.is_open and bridge.on_arrival(self._node, message):
            return
        if kind_of(message) == "cmd":
            ten_env.return_result(decode_result(failure(f"{self._name} has nobody to answer."), b"", message))
        elif self._link:
            bridge.on_home_message(message)

    def on_cmd(self, ten_env: TenEnv, cmd: Cmd) -> None:
        self._take(ten_env, cmd)

    def on_data(self, ten_env: TenEnv, data: Data) -> None:
        self._take(ten_env, data)

    def on_audio_frame(self, ten_env: TenEnv, audio_frame: AudioFrame) -> None:
        self._take(ten_env, audio_frame)

    def on_video_frame(self, ten_env: TenEnv, video_frame: VideoFrame) -> None:
        self._take(ten_env, video_frame)


@register_addon_as_extension("patchbay_bridge")
class BridgeAddon(Addon):
    def on_create_instance(self, ten_env: TenEnv, name: str, context: object) -> None:
        ten_env.on_create_instance_done(BridgeExtension(name), context)


watch_python_nodes(bridge, BridgeExtension)
