from dataclasses import dataclass


@dataclass
class SendOptions:
    """With `wait_for_result`, a send waits to learn whether the message could be routed."""

    wait_for_result: bool = False
