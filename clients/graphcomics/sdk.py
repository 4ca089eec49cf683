"""The public names of the SDK."""

from graphcomics.client import Client, connect
from graphcomics.comic import Comic, Panel
from graphcomics.errors import (
    CancelledError,
    GraphComicsError,
    InvalidInputError,
    LimitError,
    NotFoundError,
    OutputError,
    RefusedError,
    StaleError,
    UnavailableError,
)
from graphcomics.events import AddEdge, AddNode, Event, Place, RemoveEdge, RemoveNode
from graphcomics.live import LiveFrame
from graphcomics.options import Forces, Layout, Page, Reading, Slicing, Style
from graphcomics.session import Change, Session, Slice

__all__ = [
    "AddEdge",
    "AddNode",
    "CancelledError",
    "Change",
    "Client",
    "Comic",
    "Event",
    "Forces",
    "GraphComicsError",
    "InvalidInputError",
    "Layout",
    "LimitError",
    "LiveFrame",
    "NotFoundError",
    "OutputError",
    "Page",
    "Panel",
    "Place",
    "Reading",
    "RefusedError",
    "RemoveEdge",
    "RemoveNode",
    "Session",
    "Slice",
    "Slicing",
    "StaleError",
    "Style",
    "UnavailableError",
    "connect",
]
