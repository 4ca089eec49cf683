"""Node colours from an attribute."""

import math
from collections import Counter
from dataclasses import dataclass

import numpy as np

from graphcomics_api.text import printable, quoted
from graphcomics_services.arrays import Ints
from graphcomics_services.errors import InvalidInput
from graphcomics_services.views.palette import CATEGORIES, NO_VALUE, RAMP, mixed


@dataclass(frozen=True)
class Coloring:
    colors: Ints
    key: list[tuple[str, int]]


def color_by(attributes: dict[str, list[str]], wanted: str) -> Coloring:
    """Numbers get a ramp, and other values a colour each, the commonest first."""
    names = [name for name in attributes if name.casefold() == wanted.casefold()]
    if not names:
        known = ", ".join(map(quoted, list(attributes)[:12]))
        remedy = f"Choose one of {known}." if known else "They have none; add some with --nodes."
        raise InvalidInput(f"The nodes have no attribute {quoted(wanted)}. {remedy}")
    name = wanted if wanted in names else names[0]
    values = attributes[name]
    counts = Counter(filter(None, values))
    numbers = _as_numbers(counts)
    if numbers and len(numbers) > 2:
        low, high = min(numbers.values()), max(numbers.values())
        colors = {text: _on_ramp((x - low) / (high - low or 1)) for text, x in numbers.items()}
        ordered = sorted(numbers, key=numbers.__getitem__)
        shown = (
            ordered if len(ordered) <= 6 else [ordered[0], ordered[len(ordered) // 2], ordered[-1]]
        )
    else:
        shown = sorted(value for value, _ in counts.most_common(len(CATEGORIES)))
        colors = dict(zip(shown, CATEGORIES, strict=False))
    key = [(printable(f"{name} {value}" if numbers else value), colors[value]) for value in shown]
    if any(value not in colors for value in values):
        key.append(("other" if len(colors) < len(counts) else f"no {printable(name)}", NO_VALUE))
    return Coloring(np.array([colors.get(value, NO_VALUE) for value in values], np.int64), key)


def _as_numbers(values: Counter[str]) -> dict[str, float] | None:
    try:
        numbers = {value: float(value) for value in values}
    except ValueError:
        return None
    return numbers if all(map(math.isfinite, numbers.values())) else None


def _on_ramp(share: float) -> int:
    stop = min(int(share * (len(RAMP) - 1)), len(RAMP) - 2)
    return mixed(RAMP[stop], RAMP[stop + 1], share * (len(RAMP) - 1) - stop)
