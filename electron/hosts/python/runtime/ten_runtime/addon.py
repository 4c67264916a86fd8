from .ten_env import TenEnv


class Addon:
    def on_create_instance(self, ten_env: TenEnv, name: str, context: object) -> None:
        """Must pass the new extension and `context` to `ten_env.on_create_instance_done`."""
        raise NotImplementedError(f"{type(self).__name__} does not define on_create_instance().")
