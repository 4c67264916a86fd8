from __future__ import annotations

from enum import IntEnum
from typing import Any, ClassVar

from ._abort import abort
from ._arguments import as_int
from .cmd import Cmd
from .msg import Msg


class StatusCode(IntEnum):
    OK = 0
    ERROR = 1


class CmdResult(Msg):
    _kind = "result"
    _default_fields: ClassVar[dict[str, Any]] = {"status": "ok", "final": True}
    _completed = False
    _is_clone = False

    @classmethod
    def create(cls, status_code: StatusCode, target_cmd: Cmd) -> CmdResult:
        as_int(status_code)
        if not isinstance(target_cmd, Cmd):
            abort(f"A result was made for a {type(target_cmd).__name__}, which is no command.")
        target_cmd._require_unsent()
        return cls._answering(target_cmd, status_code)

    @classmethod
    def _answering(cls, cmd: Cmd, status_code: StatusCode) -> CmdResult:
        result = cls._make("ten:result")
        result._fields["status"] = "ok" if status_code == StatusCode.OK else "error"
        result._ref = cmd._ref
        return result

    def clone(self) -> CmdResult:
        twin = super().clone()
        twin._is_clone, twin._completed = True, self._completed
        return twin

    def get_status_code(self) -> StatusCode:
        self._require_unsent()
        return StatusCode.OK if self._fields["status"] == "ok" else StatusCode.ERROR

    def set_final(self, is_final: bool) -> None:
        final = bool(as_int(is_final))
        self._require_unsent()
        self._fields["final"] = final

    def is_final(self) -> bool:
        """Whether its responder has finished."""
        self._require_unsent()
        return bool(self._fields["final"])

    def is_completed(self) -> bool:
        """Whether every destination of the command has finished."""
        self._require_unsent()
        return self._completed
