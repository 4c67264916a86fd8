from dataclasses import dataclass


@dataclass(eq=False)
class LogOption:
    """Changes nothing here: every line is written at once, and none names its caller."""

    skip: int = 2
    sync: bool = False


DefaultLogOption = LogOption()
