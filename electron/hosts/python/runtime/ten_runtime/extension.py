from ._host.hooks import SyncHooks
from .ten_env import TenEnv


class Extension(SyncHooks[TenEnv]):
    """Its hooks run one at a time, and it ends each stage by calling `on_<stage>_done()`."""

    def __init__(self, name: str) -> None:
        self.name = name

    def on_configure(self, ten_env: TenEnv) -> None:
        ten_env.on_configure_done()
