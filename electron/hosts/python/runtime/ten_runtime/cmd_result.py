from __future__ import annotations

from enum import IntEnum
from typing import Any, ClassVar

from .cmd import Cmd
from .msg import Msg


class StatusCode(IntEnum):
    OK = 0
    ERROR = 1


class CmdResult(Msg):
    _kind = "result"
    _default_fields: ClassVar[dict[str, Any]] = {"status": "ok", "final": True}
    _completed = False

    @classmethod
    def create(cls, status_code: StatusCode, target_cmd: Cmd) -> CmdResult:
        if not isinstance(target_cmd, Cmd) or target_cmd._tree is None:
            raise ValueError("A result needs the command that it answers, and that command must not have been sent on.")
        return cls._answering(target_cmd, status_code)

    @classmethod
    def _answering(cls, cmd: Cmd, status_code: StatusCode) -> CmdResult:
        result = cls._make("ten:result")
        result._fields["status"] = "ok" if status_code == StatusCode.OK else "error"
        result._ref = cmd._ref
        return result

    def clone(self) -> CmdResult:
        twin = super().clone()
        twin._ref, twin._completed = self._ref, self._completed
        return twin

    def get_status_code(self) -> StatusCode:
        return StatusCode.OK if self._fields["status"] == "ok" else StatusCode.ERROR

    def set_final(self, is_final: bool) -> None:
        self._fields["final"] = bool(is_final)

    def is_final(self) -> bool:
        """Whether its responder has finished."""
        return bool(self._fields["final"])

    def is_completed(self) -> bool:
        """Whether every destination of the command has finished."""
        return self._completed
