from __future__ import annotations

from typing import ClassVar, TypeVar

from .msg import Msg

C = TypeVar("C", bound="Cmd")


class Cmd(Msg):
    _kind = "cmd"
    _built_in_name: ClassVar[str] = ""
    # The `_ref` of the command that this is a clone of. The clone's results may be returned as that command's.
    _parent_ref: int | None = None

    @classmethod
    def create(cls: type[C], name: str = "") -> C:
        return cls._make(cls._built_in_name or name)

    def clone(self: C) -> C:
        twin = super().clone()
        twin._parent_ref = self._ref
        return twin


class StartGraphCmd(Cmd):
    _built_in_name = "ten:start_graph"

    def set_predefined_graph_name(self, predefined_graph_name: str, /) -> bool:
        return not self.set_property_string("predefined_graph_name", predefined_graph_name)

    def set_graph_from_json(self, json_str: str, /) -> bool:
        return not self.set_property_from_json("graph", json_str)

    def set_sync_stop_before_deinit(self, sync_stop_before_deinit: bool, /) -> bool:
        return not self.set_property_bool("sync_stop_before_deinit", bool(sync_stop_before_deinit))


class StopGraphCmd(Cmd):
    _built_in_name = "ten:stop_graph"

    def set_graph_id(self, graph_id: str, /) -> bool:
        return not self.set_property_string("graph_id", graph_id)


class TriggerLifeCycleCmd(Cmd):
    _built_in_name = "ten:trigger_life_cycle"

    def set_stage(self, stage: str, /) -> bool:
        return not self.set_property_string("stage", stage)
