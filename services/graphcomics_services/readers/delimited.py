"""Text with separated cells to a grid."""

import csv
import re
from collections import Counter
from collections.abc import Iterator

import polars as pl

from graphcomics_services.limits import Limits
from graphcomics_services.readers.draft import Origin
from graphcomics_services.readers.grid import Grid, Row, rows_frame

_KINDS = {"\t": "tab", ";": "semicolon", "|": "pipe", ",": "comma", " ": "space"}
_COMMENT = ("#", "%", "//")
_MOST_CELLS, _LONGEST_LINE = 20_000, 1_000_000
_DATE_THEN_TIME = r"(\d{1,4}[-/.]\d\d?[-/.]\d{1,4}) +(\d\d?:\d\d)"


def read_delimited(text: str, origin: Origin, limits: Limits) -> Grid:
    count = text.count("\n")
    limits.check("events", count - 1000, f"{origin.name} has {count:,} lines")
    if len(text) > _LONGEST_LINE * (count + 1):
        raise origin.error(1, "its lines are too long for a table. Write one edge a line.")
    lines = pl.DataFrame({"text": pl.Series([text]).str.split("\n")[0]})
    lines = lines.with_columns(line=pl.int_range(1, pl.len() + 1))
    stated = re.match(r'"?sep=(.)"?\n', text)  # as Excel writes it
    lines = lines[bool(stated) :]
    stripped = pl.col("text").str.strip_chars_start()
    marked = pl.any_horizontal(stripped.str.starts_with(mark) for mark in _COMMENT)
    lines = lines.with_columns(marked=marked, blank=stripped == "")
    plain = lines[:5000].filter(~pl.col("marked") & ~pl.col("blank"))["text"][:200].to_list()
    sample = plain or lines.filter(~pl.col("blank"))["text"][:200].to_list()
    separator = stated[1] if stated else _find_separator([line[:100_000] for line in sample])
    cells = text.count(separator) if separator != " " else 0
    limits.check("events", cells / 10, f"{origin.name} has {cells:,} cells, ten for each event")

    lines = _keep_hashtags(lines, separator, origin)
    first = lines.select((~pl.col("marked") & ~pl.col("blank")).arg_max()).item() or 0
    comments = lines[:first].filter("marked")["text"][-100:].to_list()
    if separator == " ":
        lines = lines.with_columns(_single_spaces(text, sample))
    if '"' in text:
        rows = rows_frame(_quoted_rows(lines, separator, origin))
    else:
        rows = lines.filter(
            ~pl.col("marked") & (pl.col("text").str.strip_chars(f" \t{separator}") != "")
        )
        rows = rows.select("line", cells=pl.col("text").str.split(separator))
    if len(wide := rows.filter(pl.col("cells").list.len() > _MOST_CELLS)):
        raise origin.error(
            wide["line"][0], f"more than {_MOST_CELLS:,} cells. Write one edge a line."
        )
    kind = f"{_KINDS.get(separator, repr(separator))}-separated"
    return Grid(origin, rows, kind, comments, decimal_comma=separator == ";")


def _find_separator(sample: list[str]) -> str:
    """The one that gives most lines the same number of cells. Spaces also occur inside names."""
    bare = [re.sub(r'"[^"]*"|<\[.*\]>|\{.*\}$', "q", line) for line in sample] or [""]

    def fit(counts: Counter[int]) -> tuple[float, int]:
        share, width = max(((n, w) for w, n in counts.items() if w > 1), default=(0, 0))
        return share / len(bare), width

    fits = {mark: fit(Counter(line.count(mark) + 1 for line in bare)) for mark in "\t;|,"}
    best = max(fits, key=lambda mark: (round(fits[mark][0], 1), fits[mark][1]))
    share, width = fit(Counter(len(line.split()) for line in bare))
    # Tabs or decimal commas among plain numbers that are also separated by spaces.
    numbers = sum(bool(re.fullmatch(r"[-+.\deE\s]*", line)) for line in bare) > 0.8 * len(bare)
    inside = all(re.search(r"(?<!\d),|,(?!\d+(\s|$))", line) is None for line in bare)
    mixed = (best == "\t" and numbers) or (best == "," and inside and width > 2)
    if share > 0.8 and mixed and width > fits[best][1]:
        return " "
    present = sum(best in line for line in bare) / len(bare)
    return best if present > 0.5 or fits[best][0] >= share else " "


def _keep_hashtags(lines: pl.DataFrame, separator: str, origin: Origin) -> pl.DataFrame:
    """A line such as "#python,#rust" is a row, if other cells start with # too."""
    marked = lines.filter("marked")
    rowlike = pl.col("text").str.contains(rf"^#[^\s#]+.*{re.escape(separator)}")
    if not len(suspects := marked.filter(rowlike)):
        return lines
    if lines["text"].str.contains(rf'{re.escape(separator)}"?#\w').any():
        return lines.with_columns(marked=pl.col("marked") & ~rowlike)
    data_starts = lines.filter(~pl.col("marked") & ~pl.col("blank"))["line"].min()
    below = suspects.filter(pl.col("line") > data_starts)["line"]
    origin.warn_of(below, "starting with # skipped as comments; quote an id that starts so", "line")
    return lines


def _single_spaces(text: str, sample: list[str]) -> pl.Expr:
    line = pl.col("text")
    if any(row.rstrip().endswith("}") for row in sample):  # networkx's write_edgelist
        weight = line.str.extract(r"\{.*'weight': *(?:np\.\w+\()?([^,})]+)").fill_null("1")
        line = line.str.replace(r"\s\{.*\}\s*$", "") + " " + weight
    if ":" in text:
        line = line.str.replace_all(_DATE_THEN_TIME, "${1}T${2}")
    if '"' not in text and ("  " in text or "\t" in text):
        line = line.str.replace_all(r"[ \t]{2,}|\t", " ")
    elif "\t" in text:
        line = line.str.replace_all("\t", " ", literal=True)
    return line.str.strip_chars()


def _quoted_rows(lines: pl.DataFrame, separator: str, origin: Origin) -> Iterator[tuple[int, Row]]:
    start = 0  # the line on which the row being read began

    def feed() -> Iterator[str]:
        nonlocal start
        for text, line, marked in lines.select("text", "line", "marked").iter_rows():
            if start or not marked:  # inside a quoted cell, nothing is a comment
                start = start or line
                yield text + "\n"
        if start:
            raise origin.error(start, "a quote is never closed. Close it, or double it.")

    try:
        for row in csv.reader(feed(), delimiter=separator, skipinitialspace=True):
            if any(map(str.strip, row)):
                yield start, row
            start = 0
    except csv.Error:
        raise origin.error(start, "a quote is never closed. Close it, or double it.") from None
