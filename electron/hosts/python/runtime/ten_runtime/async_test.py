from __future__ import annotations

from ._host.env import AwaitableEnv
from ._host.hooks import AsyncHooks
from ._host.node import Node
from ._standalone.tester import StopTest, Tester
from .error import TenError


class AsyncTenEnvTester(AwaitableEnv):
    def __init__(self, node: Node, stop: StopTest) -> None:
        super().__init__(node.link)
        self._stop = stop

    def stop_test(self, error: TenError | None = None) -> None:
        """`run()` returns the first error that is given."""
        self._stop(error)


class AsyncExtensionTester(Tester, AsyncHooks[AsyncTenEnvTester]):
    """Its hooks run as tasks on a loop of their own, apart from the extension's."""

    _env_class = AsyncTenEnvTester
