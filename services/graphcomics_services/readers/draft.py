"""What every reader produces: a file's rows, with ids and times still as text.

Times are parsed only when all files are in, since one value can settle the format of all.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import polars as pl

from graphcomics_api.text import counted, quoted
from graphcomics_api.v1.network_pb2 import ReadOptions
from graphcomics_services.errors import InvalidInput
from graphcomics_services.limits import Limits

if TYPE_CHECKING:
    from graphcomics_services.readers.header import Table

PAST, FUTURE = "-inf", "inf"

# The time of a row. With no `end` it is an instant, and with no `start` either it has no time.
# `open` says that the end is not included; null leaves that to the kind of time.
SPELL: dict[str, Any] = {"start": pl.String, "end": pl.String, "open": pl.Boolean, "line": pl.Int64}
# Rows with `weighs` give the weight, over time, of the rows with the same `key`.
EDGE: dict[str, Any] = {"source": pl.String, "target": pl.String, "weight": pl.Float64, **SPELL}
EDGE |= {"key": pl.Int64, "weighs": pl.Boolean}
PRESENCE: dict[str, Any] = {"id": pl.String, **SPELL}
# Besides attributes, a fact may be a node's label or position.
FACT: dict[str, Any] = {"id": pl.String, "name": pl.String, "value": pl.String}
LABEL, X, Y = "\0label", "\0x", "\0y"


def frame(schema: dict[str, Any], rows: Iterable[tuple[Any, ...]] = ()) -> pl.DataFrame:
    return pl.DataFrame(list(rows), schema, orient="row")


@dataclass(frozen=True)
class Context:
    """What a reader may need to know besides its file."""

    options: ReadOptions
    limits: Limits
    several: bool = False  # the file is one of several, so it may well be one slice
    # Is told of each edge table: when it is found, and again when its columns have roles.
    on_table: Callable[["Table", Mapping[int, str]], None] = lambda table, roles: None


@dataclass
class Origin:
    """A file, for messages about it."""

    name: str
    unit: str = "line"
    warnings: list[str] = field(default_factory=list)

    def place(self, line: int | None) -> str:
        return f"{self.name}, {self.unit} {line}" if line else self.name

    def error(self, line: int | None, problem: str) -> InvalidInput:
        return InvalidInput(f"{self.place(line)}: {problem}")

    def bad_value(self, line: int | None, value: str, problem: str) -> InvalidInput:
        return self.error(line, f"{quoted(value)} {problem}")

    def warn(self, text: str) -> None:
        self.warnings.append(f"{self.name}: {text}")

    def warn_of(self, lines: pl.Series, text: str, noun: str = "row") -> None:
        """Counts the rows that `text` is about, and points to the first."""
        if len(lines):
            first = f" (first: {self.unit} {lines[0]})" if lines[0] else ""
            self.warn(f"{counted(len(lines), noun)} {text}{first}.")


@dataclass
class Draft:
    origin: Origin
    how: str  # such as "a GEXF file"
    # A reader may leave out the columns of EDGE and PRESENCE that would be null throughout.
    edges: pl.DataFrame = field(default_factory=lambda: frame(EDGE))
    presence: pl.DataFrame = field(default_factory=lambda: frame(PRESENCE))
    facts: pl.DataFrame = field(default_factory=lambda: frame(FACT))
    directed: bool | None = None
    symmetric: bool = False  # a matrix that has each edge in both directions
    node_table: bool = False  # it describes the nodes of other files, and is no slice itself
    label: str = ""  # of its slice, if it has no times
    file_name: str = ""  # where the origin names a sheet too
    time_name: str = ""  # the heading of its time column
    end_name: str = ""
    time_order: Sequence[str] = ()  # of times that are names, if the file states it
    time_format: str = ""  # as for --date-format
    zone: str = ""
    ticks: list[str] = field(default_factory=list)
    slice_names: list[str] = field(default_factory=list)  # for times 0, 1, 2 …

    @property
    def timed(self) -> bool:
        tables = (table for table in (self.edges, self.presence) if "start" in table.columns)
        return bool(self.ticks) or any(t["start"].null_count() < len(t) for t in tables)
