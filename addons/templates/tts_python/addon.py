"""Registers the extension with TEN."""

from ten_runtime import Addon, TenEnv, register_addon_as_extension

from .extension import MyTtsExtension


@register_addon_as_extension("my_tts")
class MyTtsAddon(Addon):
    def on_create_instance(self, ten_env: TenEnv, name: str, context: object) -> None:
        ten_env.on_create_instance_done(MyTtsExtension(name), context)
