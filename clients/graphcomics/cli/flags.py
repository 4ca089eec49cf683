"""Groups of flags that several commands share."""

import functools
import inspect
import re
from collections.abc import Callable
from dataclasses import dataclass, fields, is_dataclass, replace
from typing import Annotated, Any

import typer

from graphcomics.client import Client
from graphcomics.errors import InvalidInputError
from graphcomics.events import Place
from graphcomics.options import (
    Ends,
    Forces,
    Layout,
    LayoutMethod,
    Reading,
    Refinement,
    Slicing,
    listed,
)
from graphcomics.session import Session
from graphcomics_api.text import quoted


def option(panel: str, help: str, *names: str, metavar: str | None = None) -> Any:
    return typer.Option(
        *names, help=help, metavar=metavar, rich_help_panel=panel, show_default=False
    )


_INPUT_HELP = "A file with times, or one file a slice (also as a folder or zip). `-` is stdin."
Inputs = Annotated[
    list[str], typer.Argument(metavar="INPUT...", help=_INPUT_HELP, show_default=False)
]
OptionalInputs = Annotated[
    list[str] | None, typer.Argument(metavar="[INPUT]...", help=_INPUT_HELP, show_default=False)
]
Server = Annotated[
    str | None,
    typer.Option(
        metavar="HOST:PORT",
        help="The service to use. Default: GRAPHCOMICS_SERVER, or the embedded stack.",
    ),
]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON.")]


@dataclass(frozen=True)
class InputFlags:
    columns: Annotated[
        str,
        option(
            "Reading",
            "Roles in file order: source, target, time, end, duration, weight, _.",
            metavar="ROLES",
        ),
    ] = ""
    directed: Annotated[
        bool | None, option("Reading", "Override the file's direction.", "--directed/--undirected")
    ] = None
    timezone: Annotated[
        str,
        option(
            "Reading", "For labels, calendar steps and dates without an offset.", metavar="ZONE"
        ),
    ] = ""
    date_format: Annotated[
        str,
        option(
            "Reading", "Such as %d/%m/%Y; or number, names, unix, unix-ms, excel.", metavar="FORMAT"
        ),
    ] = ""
    nodes: Annotated[
        list[str] | None,
        option(
            "Reading",
            "A node table: labels, attributes, x and y, start and end. May be repeated.",
            metavar="FILE",
        ),
    ] = None
    node_columns: Annotated[
        str,
        option("Reading", "Names for the node table's columns, such as id,team.", metavar="NAMES"),
    ] = ""
    missing: Annotated[
        str, option("Reading", "Words that mean no value, such as NA,null.", metavar="WORDS")
    ] = ""
    header: Annotated[
        bool | None, option("Reading", "Whether the first row holds names.", "--header/--no-header")
    ] = None
    sheet: Annotated[str, option("Reading", "The sheet of a workbook.", metavar="NAME")] = ""
    ends: Annotated[Ends | None, option("Reading", "Whether an interval includes its end.")] = None
    min_weight: Annotated[
        float | None, option("Reading", "Drop edges that weigh less within a slice.", metavar="W")
    ] = None
    every: Annotated[
        str | None, option("Slicing", "The step between slices: 3600, 1h, 1month.", metavar="STEP")
    ] = None
    window: Annotated[
        str | None, option("Slicing", "The length of a slice. Default: the step.", metavar="SPAN")
    ] = None
    slices: Annotated[int | None, option("Slicing", "So many equal slices.", metavar="N")] = None
    breaks: Annotated[str, option("Slicing", "The borders of the slices.", metavar="T0,T1,T2")] = ""
    cumulative: Annotated[
        bool, option("Slicing", "Each slice includes all before it.", "--cumulative")
    ] = False
    start: Annotated[str | None, option("Slicing", "Ignore earlier times.", metavar="TIME")] = None
    end: Annotated[
        str | None, option("Slicing", "Ignore this time and later ones.", metavar="TIME")
    ] = None

    def _pick(self, kind: Any) -> Any:
        return kind(**{field.name: getattr(self, field.name) for field in fields(kind)})

    @property
    def reading(self) -> Reading:
        reading: Reading = self._pick(Reading)
        return reading

    @property
    def slicing(self) -> Slicing:
        slicing: Slicing = self._pick(Slicing)
        return slicing

    def refuse_reading(self) -> None:
        if self.nodes or self.reading != InputFlags().reading:
            raise InvalidInputError(
                "A session has been read already. Drop the reading flags, or give the files."
            )

    def open(self, client: Client, inputs: list[str] | None, **more: Any) -> Session:
        return client.open(
            inputs, nodes=self.nodes, reading=self.reading, slicing=self.slicing, **more
        )


@dataclass(frozen=True)
class LayoutFlags:
    method: Annotated[LayoutMethod | None, option("Layout", "The algorithm.", "--layout")] = None
    stability: Annotated[
        float | None,
        option("Layout", "0: best for each slice. 1: nothing moves.", metavar="0..1"),
    ] = None
    seed: Annotated[
        int | None, option("Layout", "Seeds the layout and automatic splits.", metavar="N")
    ] = None
    refine: Annotated[
        Refinement | None, option("Layout", "When nodes of high energy get to move.")
    ] = None
    forces: Annotated[
        str | None,
        option(
            "Layout", "`paper`, or settings such as repulsion=4,length=0.055.", metavar="SETTINGS"
        ),
    ] = None
    pin: Annotated[
        list[str] | None,
        option("Layout", "Hold a node in place. May be repeated.", metavar="ID[=X,Y]"),
    ] = None

    def over(self, layout: Layout) -> Layout:
        """The layout, with the flags that were given."""
        given = {name: x for name, x in vars(self).items() if x is not None and name != "pin"}
        if self.forces is not None:
            given["forces"] = _forces(self.forces)
        pins = [_pin(text) for text in self.pin or ()]
        others = [place for place in layout.places if place.node not in [pin.node for pin in pins]]
        return replace(layout, places=(*others, *pins), **given)


def _forces(text: str) -> Forces:
    forces = Forces()
    for setting in listed(text):
        name, _, value = setting.partition("=")
        kind: Any = int if "iterations" in name else float
        try:
            forces = (
                Forces.paper() if setting == "paper" else replace(forces, **{name: kind(value)})
            )
        except (TypeError, ValueError):
            names = ", ".join(vars(forces))
            raise InvalidInputError(
                f"--forces has {quoted(setting)}. Give paper, or NAME=NUMBER for any of {names}."
            ) from None
    return forces


def _pin(text: str) -> Place:
    if placed := re.fullmatch(r"(.+)=(-?\d*\.?\d+),(-?\d*\.?\d+)", text):
        return Place(placed[1].strip(), (float(placed[2]), float(placed[3])))
    return Place(text.strip())


def with_flag_groups(command: Callable[..., None]) -> Callable[..., None]:
    """Shows Typer the fields of each dataclass parameter as parameters of their own."""
    groups: dict[str, Any] = {}
    shown: list[inspect.Parameter] = []
    for name, parameter in inspect.signature(command).parameters.items():
        if isinstance(parameter.annotation, type) and is_dataclass(parameter.annotation):
            groups[name] = parameter.annotation
            shown += inspect.signature(parameter.annotation).parameters.values()
        else:
            shown.append(parameter)

    @functools.wraps(command)
    def gathered(**values: Any) -> None:
        made = {
            name: group(**{field.name: values.pop(field.name) for field in fields(group)})
            for name, group in groups.items()
        }
        command(**made, **values)

    shown = [parameter.replace(kind=parameter.KEYWORD_ONLY) for parameter in shown]
    gathered.__signature__ = inspect.Signature(shown)  # type: ignore[attr-defined]
    gathered.__annotations__ = {parameter.name: parameter.annotation for parameter in shown}
    return gathered
