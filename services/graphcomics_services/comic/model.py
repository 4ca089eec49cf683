"""A comic is an ordered partition of the changing nodes. Its panels follow from that."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from graphcomics_api.text import quoted
from graphcomics_api.v1.comic_pb2 import PHASE_ADD, PHASE_ALL, PHASE_MOVE, PHASE_REMOVE, Phase
from graphcomics_services.comic.transition import Transition
from graphcomics_services.errors import Refused, Stale

START, END = "start", "end"
PHASES = (PHASE_REMOVE, PHASE_ADD, PHASE_MOVE)
_SUFFIXES = {PHASE_ALL: "", PHASE_REMOVE: "-remove", PHASE_ADD: "-add", PHASE_MOVE: "-move"}


@dataclass(frozen=True)
class Part:
    """Nodes that change together, in one panel or in three phase panels."""

    number: int
    nodes: frozenset[int]
    captions: tuple[str, ...] = ("",)  # one for each panel

    @property
    def phased(self) -> bool:
        return len(self.captions) > 1


@dataclass(frozen=True)
class Panel:
    id: str
    place: int  # of its part
    phase: Phase.ValueType
    caption: str


@dataclass(frozen=True)
class Comic:
    parts: tuple[Part, ...]
    parts_made: int
    highlighted: frozenset[int] = frozenset()
    start_caption: str = ""
    end_caption: str = ""

    @classmethod
    def of(cls, transition: Transition) -> "Comic":
        """The comic with every change in one panel."""
        return cls((Part(1, frozenset(np.flatnonzero(transition.changing).tolist())),), 1)

    @cached_property
    def panels(self) -> tuple[Panel, ...]:
        return tuple(
            Panel(f"p{part.number}{_SUFFIXES[phase]}", place, phase, caption)
            for place, part in enumerate(self.parts)
            for phase, caption in zip(
                PHASES if part.phased else (PHASE_ALL,), part.captions, strict=True
            )
        )

    def panel(self, panel_id: str) -> Panel:
        for panel in self.panels:
            if panel.id == panel_id:
                return panel
        if panel_id in (START, END):
            raise Refused(f"The {panel_id} panel shows a slice. Choose a transition panel.")
        raise Stale(
            f"This comic has no panel {quoted(panel_id)}; it may have been split or merged. "
            "Get the comic again and choose one of its panels."
        )
