from __future__ import annotations

import inspect
from collections.abc import Callable

from ._host.env import CallbackEnv, ResultHandler
from ._host.hooks import SyncHooks
from ._host.node import Node
from ._standalone.tester import StopTest, Tester
from .cmd import Cmd
from .error import TenError


class TenEnvTester(CallbackEnv):
    def __init__(self, node: Node, stop: StopTest) -> None:
        super().__init__(node.link, node.post)
        self._stop = stop

    def stop_test(self, error: TenError | None = None) -> None:
        """`run()` returns the first error that is given."""
        self._stop(error)

    def _send_cmd(self, cmd: Cmd, handler: ResultHandler | None, stream: bool) -> TenError | None:
        return super()._send_cmd(cmd, _with_error_argument(handler) if handler else None, stream)


def _with_error_argument(handler: ResultHandler) -> ResultHandler:
    """Tests in the older form take `(ten_env, result)`, and have no way to hear of an error."""
    try:
        inspect.signature(handler).bind(None, None, None)
    except TypeError:
        older: Callable[..., object] = handler
        return lambda env, result, error: env.stop_test(error) if error else older(env, result)
    return handler


class ExtensionTester(Tester, SyncHooks[TenEnvTester]):
    """Its hooks run one at a time on a thread of their own, so they may sleep."""

    _env_class = TenEnvTester
