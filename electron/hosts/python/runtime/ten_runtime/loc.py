from dataclasses import dataclass


@dataclass(eq=False)
class Loc:
    """Where a message comes from or goes. `Loc("", "", name)` is a node of the sender's own graph."""

    app_uri: str | None = None
    graph_id: str | None = None
    extension_name: str | None = None
