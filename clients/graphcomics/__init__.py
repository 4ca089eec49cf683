"""Graph Comics: see, and show others, what changed in a network.

with graphcomics.connect() as client:
    comic = client.open(["before.csv", "after.csv"]).comic()
    comic.panels[0].auto_split("communities")
    comic.save("comic.pdf")
"""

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
from graphcomics.options import Layout, Page, Reading, Slicing, Style
from graphcomics.session import Change, Session, Slice

__all__ = [
    "CancelledError",
    "Change",
    "Client",
    "Comic",
    "GraphComicsError",
    "InvalidInputError",
    "Layout",
    "LimitError",
    "NotFoundError",
    "OutputError",
    "Page",
    "Panel",
    "Reading",
    "RefusedError",
    "Session",
    "Slice",
    "Slicing",
    "StaleError",
    "Style",
    "UnavailableError",
    "connect",
]
