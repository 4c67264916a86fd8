from ._host.hooks import AsyncHooks
from .async_ten_env import AsyncTenEnv


class AsyncExtension(AsyncHooks[AsyncTenEnv]):
    """Each hook runs as a task of its own, so they overlap. A stage ends when its hook returns."""

    def __init__(self, name: str) -> None:
        self.name = name

    async def on_configure(self, ten_env: AsyncTenEnv) -> None: ...
