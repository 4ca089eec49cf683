"""Numbers the nodes of all files, and gathers what the files say about them."""

from dataclasses import dataclass

import numpy as np
import polars as pl

from graphcomics_api.text import quoted
from graphcomics_services.arrays import Floats
from graphcomics_services.limits import Limits
from graphcomics_services.network.model import NodeTable
from graphcomics_services.readers.draft import LABEL, Draft, X, Y
from graphcomics_services.readers.grid import trimmed

_MOST_ATTRIBUTES = 50


@dataclass(frozen=True)
class Numbering:
    ids: pl.Series  # in an order that does not depend on the order of the rows
    _spellings: pl.Enum
    _numbers: pl.Series  # for each spelling

    @classmethod
    def of(cls, columns: list[pl.Series]) -> "Numbering":
        """Spellings that differ only in outer blanks, or in how accents are encoded, are one."""
        spellings = pl.concat([column.unique() for column in columns]).unique().drop_nulls()
        clean = trimmed(pl.first().str.normalize("NFC")).fill_null("")
        cleaned = spellings.to_frame().select(clean).to_series()
        ids = in_natural_order(cleaned.unique())
        numbers = cleaned.cast(pl.Enum(ids)).to_physical().cast(pl.Int32)
        return cls(ids, pl.Enum(spellings), numbers)

    def __call__(self, column: pl.Series) -> pl.Series:
        return self._numbers.gather(column.cast(self._spellings).to_physical())


def in_natural_order(ids: pl.Series) -> pl.Series:
    number = pl.first().cast(pl.Int64, strict=False)
    return ids.to_frame().sort(number, pl.first(), nulls_last=True).to_series()


def describe_nodes(
    drafts: list[Draft], numbering: Numbering, limits: Limits
) -> tuple[NodeTable, Floats]:
    """The node table and the given positions. Of several facts about one thing, the last counts."""
    count = len(numbering.ids)
    values: dict[str, pl.Series] = {}
    for draft in drafts:
        _check_lengths(draft, limits)
    facts = pl.concat(draft.facts for draft in drafts)
    facts = facts.with_columns(
        node=numbering(facts["id"]), value=trimmed(pl.col("value"))
    ).drop_nulls()
    for (name,), rows in facts.group_by("name", maintain_order=True):
        if len(values) < _MOST_ATTRIBUTES or name in (LABEL, X, Y):
            rows = rows.unique("node", keep="last")
            blank = pl.repeat(None, count, dtype=pl.String, eager=True)
            values[name] = blank.scatter(
                rows["node"], rows["value"].str.slice(0, limits.label_length)
            )
    if facts["name"].n_unique() > len(values):
        drafts[-1].origin.warn(f"only the first {_MOST_ATTRIBUTES} node attributes were kept.")
    labels = values.pop(LABEL, numbering.ids).fill_null(numbering.ids)
    axes = [
        values.pop(axis).cast(pl.Float64, strict=False).to_numpy()
        for axis in (X, Y)
        if axis in values
    ]
    given = np.column_stack(axes) if len(axes) == 2 else np.zeros((0, 2))
    attributes = {str(name): column.fill_null("").to_list() for name, column in values.items()}
    return NodeTable(numbering.ids.to_list(), labels.to_list(), attributes), given


def _check_lengths(draft: Draft, limits: Limits) -> None:
    labels = draft.facts.filter(pl.col("name") == LABEL).select(label="value")
    for table in (draft.edges, draft.presence, draft.facts, labels):
        for name in {"source", "target", "id", "label"} & set(table.columns):
            long = table.filter(pl.col(name).str.len_bytes() > limits.label_length)
            for row in long.sort(pl.col(name).str.len_chars()).tail(1).iter_rows(named=True):
                place, size = draft.origin.place(row.get("line")), len(row[name])
                subject = (
                    f"{place}: the name {quoted(row[name][:30] + '…')} has {size:,} characters"
                )
                limits.check("label_length", size, subject, "Shorten it")
