"""Which column of an edge table is which: as told, by heading, or by the values."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import combinations, pairwise

from graphcomics_api.text import counted, quoted
from graphcomics_services.errors import InvalidInput
from graphcomics_services.readers import vocabulary
from graphcomics_services.readers.header import Table
from graphcomics_services.readers.profile import Profile

ROLES = ("source", "target", "time", "end", "duration", "weight")


@dataclass(frozen=True)
class Roles:
    source: int
    target: int
    time: tuple[int, ...] = ()  # several hold parts of it: a date and a clock, or year and month
    end: int | None = None
    duration: int | None = None
    weight: int | None = None

    def by_column(self) -> dict[int, str]:
        single = {getattr(self, role): role for role in ROLES if role != "time"}
        named = single | dict.fromkeys(self.time, "time")
        return {index: named[index] for index in sorted(named.keys() - {None})}

    @property
    def flag(self) -> str:
        named = self.by_column()
        return "--columns " + ",".join(named.get(index, "_") for index in range(max(named) + 1))


def given_roles(words: Sequence[str], table: Table) -> Roles:
    roles = [{"start": "time", "": "_"}.get(w := word.strip().lower(), w) for word in words]
    for role in roles:
        if role not in (*ROLES, "_"):
            raise InvalidInput(
                f"--columns has the unknown role {quoted(role)}. "
                f"Name each column, in file order, as one of {', '.join(ROLES)} or _."
            )
        if role not in ("_", "time") and roles.count(role) > 1:
            raise InvalidInput(f"--columns has {role} twice. Write _ for a column to skip.")
    if "source" not in roles or "target" not in roles:
        raise InvalidInput("--columns needs a source and a target, as in source,target,time.")
    if {"end", "duration"} & set(roles) and (
        "time" not in roles or {"end", "duration"} <= set(roles)
    ):
        raise InvalidInput("In --columns, an interval is time with either end or duration.")
    last = max(index for index, role in enumerate(roles) if role != "_")
    if len(table.body) and last >= table.width:
        raise table.body.origin.error(
            table.body.lines[0],
            f"--columns names {last + 1} columns, but this {table.body.kind} table has "
            f"{counted(table.width, 'column')}. Name only those.",
        )
    index = {role: roles.index(role) for role in ROLES if role in roles and role != "time"}
    return Roles(time=tuple(i for i, role in enumerate(roles) if role == "time"), **index)


def named_roles(table: Table) -> Roles | None:
    """None if no two columns look like the ends of edges."""
    ends = vocabulary.find_ends(table.headings) or _ends_by_values(table)
    if ends is None:
        return None
    free = {i: h for i, h in enumerate(table.headings[:200]) if h and i not in ends}
    # A table with no rows keeps its roles; in one with rows, an empty column has none.
    free = {i: h for i, h in free.items() if len(table.profiles[i].cells) or not len(table.body)}
    start, end = vocabulary.start_column(free), vocabulary.end_column(free)
    duration = vocabulary.duration_column(free) if end is None else None
    others = {i: h for i, h in free.items() if i not in (start, end, duration)}
    times = vocabulary.time_columns(others) if start is None else [start]
    weights = vocabulary.weight_columns(others)
    times = times or [i for i in others if table.profiles[i].dated and i not in weights]
    time = _time_parts(table, times, others) if times else ()
    others = {i: h for i, h in others.items() if i not in time and i not in times}
    weights = vocabulary.weight_columns(others)
    sure = vocabulary.column_named(others, "weight")
    weights = [i for i in weights if i == sure or table.profiles[i].measured]
    if not time and duration is not None:
        weights, duration = weights or [duration], None
    roles = Roles(*ends, time, end if time else None, duration, weights[0] if weights else None)
    if rivals := [i for i in times if i not in time]:
        _doubt(table, "time", roles, replace(roles, time=(rivals[0],)))
    if len(weights) > 1:
        _doubt(table, "weight", roles, replace(roles, weight=weights[1]))
    return roles


def _ends_by_values(table: Table) -> tuple[int, int] | None:
    headings = dict(enumerate(table.headings[:200]))
    taken = {*vocabulary.time_columns(headings), *vocabulary.weight_columns(headings)}
    taken |= {vocabulary.start_column(headings) or -1, vocabulary.end_column(headings) or -1}
    profiles = {
        i: profile
        for i, profile in enumerate(table.profiles[:30])
        if headings[i]
        and i not in taken
        and len(profile.cells)
        and not (profile.dated or profile.fractional)
    }
    if looks_like_nodes(table):  # its id and label columns overlap too
        profiles = {
            i: p for i, p in profiles.items() if len(p.distinct) < len(p.cells) and not p.numeric
        }
    overlaps = {
        (i, j): profiles[i].overlap(profiles[j])
        for i, j in combinations(profiles, 2)
        if not profiles[i].cells.equals(profiles[j].cells)
        and len(profiles[i].distinct | profiles[j].distinct) > 2
    }
    best = max(overlaps, key=overlaps.__getitem__, default=None)
    if best is None or overlaps[best] < 0.1:
        if len(profiles) < 2 or looks_like_nodes(table):
            return None
        first, second, *rest = profiles
        best = first, second
        if rest:
            _doubt(table, "target", Roles(*best), Roles(first, rest[0]))
    return best


def looks_like_nodes(table: Table) -> bool:
    """Its first column is an id that does not repeat."""
    headings = dict(enumerate(table.headings[:2]))
    index = vocabulary.column_named(headings, *vocabulary.ID, "vertexid")
    return index is not None and len(table.profiles[index].distinct) >= 0.9 * len(
        table.profiles[index].cells
    )


def _time_parts(table: Table, times: list[int], free: dict[int, str]) -> tuple[int, ...]:
    year, month, day = (vocabulary.column_named(free, name) for name in ("year", "month", "day"))
    if times[0] == year and month is not None:
        return (times[0], month) if day is None else (times[0], month, day)
    clocks = [i for i in times if _is_clock(table.profiles[i])]
    days = [i for i in times if table.profiles[i].dated and i not in clocks]
    return (days[0], clocks[0]) if days and clocks else (times[0],)


def _is_clock(profile: Profile) -> bool:
    return profile.dated and bool(profile.cells.str.contains(r"^\d\d?:\d\d").all())


def _doubt(table: Table, role: str, chosen: Roles, other: Roles) -> None:
    column, rival = (
        next(i for i, r in each.by_column().items() if r == role) for each in (chosen, other)
    )
    table.body.origin.warn(
        f"{quoted(table.name_of(column))} was read as the {role}. "
        f"For {quoted(table.name_of(rival))} instead, give {other.flag}."
    )


def guessed_roles(table: Table, several: bool) -> Roles:
    """Without a header: SocioPatterns writes t i j, SNAP i j t, and KONECT i j w t."""
    profiles, origin = table.profiles, table.body.origin
    if table.width < 2:
        raise origin.error(
            table.body.lines[0],
            "an edge needs two cells, but this row has one. "
            "Separate source and target by a comma, a tab or a space.",
        )
    if any(re.match(r"%\s*(a?sym|bip)\b", comment) for comment in table.body.comments):
        return Roles(0, 1, (3,) if table.width > 3 else (), weight=2 if table.width > 2 else None)
    readings = sorted(
        ((_fit(table, first, several), first) for first in range(min(table.width - 1, 3))),
        reverse=True,
    )
    first = readings[0][1]
    if len(readings) > 1 and readings[0][0] - readings[1][0] < 0.3:
        flags = (_with_ends_at(table, place, several)[0].flag for _, place in readings[:2])
        raise origin.error(
            table.body.lines[0],
            f"there is no header, and the values fit two readings. Give {' or '.join(flags)}.",
        )
    roles, other = _with_ends_at(table, first, several)
    if other:
        origin.warn(
            f"there is no header, so it was read as {roles.flag}. It could also be {other.flag}."
        )
    elif not any(profile.measured for profile in profiles) and _first_row_stands_out(table):
        origin.warn("the first row was read as an edge. If it is a header, give --header.")
    return roles


def _first_row_stands_out(table: Table) -> bool:
    ids = table.column(0)[:5000].to_list() + table.column(1)[:5000].to_list()
    first = table.column(0)[0], table.column(1)[0]
    return len(set(ids)) < 0.6 * len(ids) and all(ids.count(name) == 1 for name in first)


def _fit(table: Table, first: int, several: bool) -> float:
    """How well the columns `first` and `first + 1` fit as the ends, with times before them."""
    profiles = table.profiles
    source, target = profiles[first : first + 2]
    if source.dated or target.dated or not len(target.cells):
        return -10 - first
    if not all(profile.measured or _is_numbered(profile) for profile in profiles[:first]):
        return -10 - first
    overlap = source.overlap(target)
    loops = (table.column(first)[:2000] == table.column(first + 1)[:2000]).mean() or 0
    fit = 2 * overlap - float(loops) - 2 * (source.fractional or target.fractional)  # type: ignore[arg-type]
    fit -= (source.numeric != target.numeric) + (source.stamped != target.stamped)
    fit -= 0.5 * (len(target.distinct) == 1 and len(target.cells) > 3)
    times = [profile for profile in profiles[:first] or profiles[2:4] if profile.measured]
    # Edge lists are often sorted by their source, so a rising first column alone means little.
    credible = first == 0 or overlap > profiles[0].overlap(profiles[1])
    fit += max(
        (1.5 if p.stamped and not source.stamped else 0.6 * p.rising * credible for p in times),
        default=0,
    )
    return fit + (0.15 + 0.6 * several) * (first == 0) - 0.3 * (first == 2)


def _is_numbered(profile: Profile) -> bool:
    """As in "wave1", "wave2"."""
    pattern = r"(?i)^(wave|week|day|round|step|period|time|t|w)[ _-]?\d+$"
    return bool(profile.cells.str.contains(pattern).all()) and len(profile.cells) > 0


def _with_ends_at(table: Table, first: int, several: bool) -> tuple[Roles, Roles | None]:
    """The likeliest roles of the other columns, and a second reading if there is real doubt."""
    profiles, ends = table.profiles, Roles(first, first + 1)
    rest = [
        i for i in range(first + 2, min(table.width, first + 5))
        if profiles[i].measured or (i == 2 and _is_numbered(profiles[i]))
    ]  # fmt: skip
    if first:
        roles = replace(
            ends, time=(0,), weight=rest[0] if rest and profiles[rest[0]].numeric else None
        )
        if first == 2:
            roles = (
                replace(roles, time=(0, 1))
                if _is_clock(profiles[1]) and not _is_clock(profiles[0])
                else replace(roles, end=1)
            )
        return roles, None if roles.weight is None else replace(
            roles, weight=None, duration=roles.weight if first == 1 else None
        )
    if not rest:
        return ends, None
    for start, end in pairwise(rest):
        if _is_interval(table, start, end):
            weight = next((i for i in rest if i not in (start, end) and profiles[i].numeric), None)
            roles = replace(ends, time=(start,), end=end, weight=weight)
            return roles, None if profiles[start].stamped else replace(
                ends, weight=start, time=(end,)
            )
    stamps = [i for i in rest if profiles[i].stamped or not profiles[i].numeric]
    if len(rest) == 1 and not stamps:
        only = profiles[rest[0]]
        as_time, as_weight = replace(ends, time=(rest[0],)), replace(ends, weight=rest[0])
        if several or len(only.distinct) == 1 or (only.fractional and not only.rising):
            return as_weight, as_time if len(only.distinct) > 1 and (
                only.rising or not several
            ) else None
        return as_time, None if only.rising else as_weight
    rising = [i for i in rest if profiles[i].rising]
    time = (stamps or rising or rest[1:])[0]
    weight = next((i for i in rest if i != time and profiles[i].numeric), None)
    roles = replace(ends, time=(time,), weight=weight)
    sure = stamps or len(rising) == 1 or weight is None
    return roles, None if sure or weight is None else replace(ends, time=(weight,), weight=time)


def _is_interval(table: Table, start: int, end: int) -> bool:
    a, b = table.profiles[start], table.profiles[end]
    if a.dated or b.dated:
        return a.dated and b.dated and _is_clock(a) == _is_clock(b)
    if a.stamped or b.stamped:
        return a.stamped and b.stamped
    if len(a.numbers) != len(b.numbers) or not a.numeric or len(a.distinct) == 1:
        return False
    # A small weight is below a large time too, but then it does not rise with it.
    low, high = a.numbers.to_numpy(), b.numbers.to_numpy()
    return bool((high >= low).all()) and low.max() - low.min() > 0.5 * (high.max() - high.min())
