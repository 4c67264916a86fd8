"""What the bridge knows of the graph, what it tells Patchbay, and what Patchbay may ask of it."""

from __future__ import annotations

import contextlib
import itertools
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import ten_runtime
from ten_runtime import Data, Loc, TenEnv

from .messages import Header, decode, decode_result, encode, encode_result, failure, kind_of
from .outbox import Outbox

# These attributes are put on TEN's message objects, which tell neither their destinations nor their command.
DESTS = "_patchbay_dests"
COMMAND = "_patchbay_command"
_NAME_PROBE = "patchbay_name_"
_LAST_WORDS_S = 0.3

OnResult = Callable[[Any, Any, Any], None]


@dataclass
class Node:
    """A node whose messages can be seen. What is sent through `env` comes from that node, as far as TEN knows."""

    name: str
    env: TenEnv
    state: str = "starting"
    # The node has no code of its own in TEN, and so Patchbay always answers for it.
    stands_in: bool = False
    # Its messages go to Patchbay, which passes them to the node itself or to what has replaced it.
    held: bool = False
    # The node is sent this when Patchbay goes, to end a request that only Patchbay knows of.
    parting: Header | None = None


class Bridge:
    def __init__(self) -> None:
        self.outbox = Outbox()
        self.nodes: dict[str, Node] = {}
        # This is the bridge's own node, from which Patchbay's own messages come.
        self.home: Node | None = None
        # The names of all the nodes of the bridge's addon, which are known before any node is configured.
        self.own_names: list[str] = []
        self.notice: str | None = None
        self.wants_logs = True
        self._ids = itertools.count(1)
        self._unanswered: dict[int, tuple[Node, Any]] = {}
        self._nameless: dict[str, Node] = {}
        self._started_graphs: set[str] = set()

    def describe(self) -> Header:
        return {"nodes": {name: node.state for name, node in list(self.nodes.items())}, "notice": self.notice}

    def add(self, node: Node) -> bool:
        """A graph that is started later may use a name again. Such a node is left alone."""
        if self.nodes.setdefault(node.name, node) is not node:
            return False
        self.set_state(node, node.state)
        return True

    def set_state(self, node: Node, state: str) -> None:
        node.state = state
        if node.name:
            self.outbox.put({"op": "node", "name": node.name, "state": state})

    def is_watching(self, node: Node) -> bool:
        return self.outbox.is_open and node.name != ""

    def ask_name(self, node: Node) -> None:
        """TEN does not tell an extension its name, but puts it on each message that the extension sends."""
        probe = Data.create(f"{_NAME_PROBE}{next(self._ids)}")
        self._nameless[probe.get_name()] = node
        probe.set_dests([Loc("", "", name) for name in self.own_names])
        node.env.send_data(probe)

    def take_name(self, message: Any) -> bool:
        """Gives whether this is a message that `ask_name` had sent."""
        if node := self._nameless.pop(message.get_name(), None):
            node.name = message.get_source().extension_name
            if not self.add(node):
                node.name = ""
        return bool(message.get_name().startswith(_NAME_PROBE))

    def on_arrival(self, node: Node, message: Any) -> bool:
        """Gives whether Patchbay has taken the message, which the node must then not get."""
        source = message.get_source().extension_name or ""
        if self.home and source == self.home.name:
            return False
        held, kind = node.held or node.stands_in, kind_of(message)
        # Patchbay already has the audio from a sender that it can see.
        wire, body = encode(message, held or (kind != "video_frame" and source not in self.nodes))
        header: Header = {"op": "got", "node": node.name, "message": wire | {"source": source}, "held": held}
        if kind == "cmd":
            header["id"] = next(self._ids)
            setattr(message, COMMAND, header["id"])
            if held:
                self._unanswered[header["id"]] = (node, message)
        self.outbox.put(header, body, droppable=not held)
        return held

    def on_send(self, node: Node, message: Any) -> bool:
        """Takes data and frames. Gives whether Patchbay has taken the message, which TEN must then not get."""
        held = node.held
        wire, body = encode(message, held or kind_of(message) != "video_frame")
        wire["dests"] = getattr(message, DESTS, None) or []
        self.outbox.put({"op": "kept" if held else "sent", "node": node.name, "message": wire}, body, not held)
        return held

    def on_command(self, node: Node, command: Any) -> OnResult:
        """Gives what must be told of each result."""
        number = next(self._ids)
        wire, body = encode(command)
        wire["dests"] = getattr(command, DESTS, None) or []
        self.outbox.put({"op": "sent", "node": node.name, "message": wire, "id": number}, body, droppable=True)

        def on_result(_env: Any, result: Any, error: Any) -> None:
            # A node that can be seen has told of its results itself.
            if result is None or result.is_completed() or result.get_source().extension_name not in self.nodes:
                self._report_result("result", number, result, error)

        return on_result

    def on_return(self, node: Node, result: Any) -> None:
        if (number := getattr(result, COMMAND, None)) is not None:
            wire, body = encode_result(result)
            self.outbox.put({"op": "returned", "node": node.name, "id": number, "result": wire}, body, droppable=True)

    def on_log(self, node: Node, level: str, text: str, category: str | None, last_words: bool) -> None:
        if not self.wants_logs:
            return
        header = {"op": "log", "node": node.name, "level": level, "text": text, "category": category}
        self.outbox.put(header, droppable=True)
        if last_words:
            self.outbox.wait_until_written(_LAST_WORDS_S)

    def on_home_message(self, message: Any) -> None:
        """A node that Patchbay started in a graph of its own sends its messages here."""
        wire, body = encode(message)
        self.outbox.put({"op": "kept", "graphId": message.get_source().graph_id, "message": wire}, body)

    def obey(self, frame: Header, body: bytes) -> None:
        try:
            self._obey(frame, body)
        except Exception as error:
            # One message that TEN refuses must not end the connection.
            text = f"The bridge could not carry out a {frame['op']}: {error!r}"
            self.outbox.put({"op": "log", "node": frame.get("as", ""), "level": "error", "text": text})

    def _obey(self, frame: Header, body: bytes) -> None:
        op = frame["op"]
        if op == "join":
            self.wants_logs = frame["logs"]
            for node in list(self.nodes.values()):
                self.set_state(node, node.state)
        elif op == "hold":
            node = self.nodes[frame["node"]]
            node.held, node.parting = True, frame.get("parting")
        elif op == "send":
            self._send(frame, body)
        elif op == "return":
            self._return(frame["id"], frame["result"], body)
        elif op == "start":
            self._start_graph(frame)
        elif op == "stop":
            self._stop_graph(frame["graphId"])

    def release(self) -> None:
        """Patchbay has gone, so each node does its own work again."""
        for node in [node for node in list(self.nodes.values()) if node.held]:
            node.held = False
            if node.parting:
                self._send({"message": node.parting | {"dests": [node.name]}}, b"")
        for number in list(self._unanswered):
            self._return(number, failure("Patchbay has gone."), b"")
        for graph_id in list(self._started_graphs):
            self._stop_graph(graph_id)

    def _env_of(self, node: Node | None) -> Any:
        """TEN may end the process if an env is used after its node has stopped."""
        return node.env if node and node.state != "stopped" else None

    def _report_result(self, op: str, number: int, result: Any, error: Any) -> None:
        if result is None:
            wire, body, completed = failure(error.error_message() if error else "The node has stopped."), b"", True
        else:
            wire, body = encode_result(result)
            wire["source"], completed = result.get_source().extension_name or "", result.is_completed()
        self.outbox.put({"op": op, "id": number, "result": wire, "completed": completed}, body, op == "result")

    def _ask(self, env: Any, command: Any, number: int, stream: bool = False) -> None:
        def answer(_env: Any, result: Any, error: Any) -> None:
            self._report_result("answer", number, result, error)

        if env is None:
            answer(None, None, None)
        elif error := (env.send_cmd_ex if stream else env.send_cmd)(command, answer):
            answer(None, None, error)

    def _send(self, frame: Header, body: bytes) -> None:
        env = self._env_of(self.nodes.get(frame["as"]) if "as" in frame else self.home)
        message = decode(frame["message"], body, frame.get("graphId", ""))
        if frame["message"]["kind"] == "cmd":
            self._ask(env, message, frame["id"], frame.get("stream", False))
        elif env:
            getattr(env, f"send_{frame['message']['kind']}")(message)

    def _return(self, number: int, wire: Header, body: bytes) -> None:
        found = self._unanswered.pop(number, None) if wire["final"] else self._unanswered.get(number)
        if found and (env := self._env_of(found[0])):
            env.return_result(decode_result(wire, body, found[1]))

    def _start_graph(self, frame: Header) -> None:
        env = self._env_of(self.home)
        command = ten_runtime.StartGraphCmd.create()
        command.set_dests([Loc("")])
        command.set_graph_from_json(frame["graph"])

        def started(_env: Any, result: Any, error: Any) -> None:
            if result is not None and result.get_status_code() == ten_runtime.StatusCode.OK:
                self._started_graphs.add(result.get_property_string("graph_id")[0])
            self._report_result("answer", frame["id"], result, error)

        if env is None or env.send_cmd(command, started):
            started(None, None, None)

    def _stop_graph(self, graph_id: str) -> None:
        with contextlib.suppress(KeyError):
            self._started_graphs.remove(graph_id)
            if env := self._env_of(self.home):
                command = ten_runtime.StopGraphCmd.create()
                command.set_dests([Loc("")])
                command.set_graph_id(graph_id)
                env.send_cmd(command, lambda *_: None)
