"""Changes for `Session.feed`."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from graphcomics_api.v1 import live_pb2, network_pb2


@dataclass(frozen=True)
class AddNode:
    """Adds a node, or gives one that is there a label or attributes."""

    node: object
    label: str = ""
    attributes: Mapping[str, object] = field(default_factory=dict)

    def message(self) -> live_pb2.LiveEvent:
        attributes = {name: str(value) for name, value in self.attributes.items()}
        return live_pb2.LiveEvent(
            add_node=live_pb2.AddNode(node=str(self.node), label=self.label, attributes=attributes)
        )


@dataclass(frozen=True)
class RemoveNode:
    """Removes a node with its edges."""

    node: object

    def message(self) -> live_pb2.LiveEvent:
        return live_pb2.LiveEvent(remove_node=str(self.node))


@dataclass(frozen=True)
class AddEdge:
    """Adds an edge and any new end. If the edge is there, its weight grows."""

    source: object
    target: object
    weight: float = 1.0

    def message(self) -> live_pb2.LiveEvent:
        return live_pb2.LiveEvent(
            add_edge=live_pb2.AddEdge(
                source=str(self.source), target=str(self.target), weight=self.weight
            )
        )


@dataclass(frozen=True)
class RemoveEdge:
    source: object
    target: object

    def message(self) -> live_pb2.LiveEvent:
        return live_pb2.LiveEvent(
            remove_edge=network_pb2.Edge(source=str(self.source), target=str(self.target))
        )


@dataclass(frozen=True)
class Place:
    """Pins a node, at `position` or where it is. Not `pinned`, it is moved there, or set free."""

    node: object
    position: tuple[float, float] | None = None
    pinned: bool = True

    def place(self) -> network_pb2.NodePlace:
        return network_pb2.NodePlace(
            node=str(self.node).strip(), position=self.position or (), pinned=self.pinned
        )

    def message(self) -> live_pb2.LiveEvent:
        return live_pb2.LiveEvent(place_node=self.place())


Event = AddNode | RemoveNode | AddEdge | RemoveEdge | Place
