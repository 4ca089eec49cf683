"""What programs may rely on, one fact on each line, so that an addition only adds lines.

python -m tests.compatibility.surface records the additions in surface.txt.
"""

import dataclasses
import inspect
import re
from pathlib import Path
from typing import Literal, get_args, get_origin, get_type_hints

import typer.main

import graphcomics
from graphcomics import aio, sdk
from graphcomics.cli.app import app
from graphcomics_api import arrays
from graphcomics_services.limits import Limits
from graphcomics_services.settings import StagingSettings, WorkerSettings

RECORD = Path(__file__).with_name("surface.txt")
PROTOCOLS = {"__enter__", "__aenter__", "__iter__"}


def of_function(name, function):
    parameters = [p for p in inspect.signature(function).parameters.values() if p.name != "self"]
    needed = [p.name for p in parameters if p.default is p.empty and "VAR" not in p.kind.name]
    yield f"{name} needs ({', '.join(needed)})"
    for place, parameter in enumerate(parameters):
        if parameter.kind is parameter.VAR_KEYWORD:
            hint = get_type_hints(function)[parameter.name]
            for keys in get_args(hint) if get_origin(hint) else ():
                yield from (f"{name} takes {key}" for key in get_type_hints(keys))
        else:
            position = "" if parameter.kind is parameter.KEYWORD_ONLY else f" at {place}"
            yield f"{name} takes {parameter.name}{position}"


def of_class(name, kind):
    own = [base for base in kind.__mro__ if base.__module__.startswith("graphcomics")]
    yield from (f"{name} is a {base.__name__}" for base in own if base.__name__ in sdk.__all__)
    for base in own:
        attributes = re.findall(r"self\.([a-z]\w*): ", inspect.getsource(base))
        yield from (f"{name}.{each}" for each in attributes)
        for member, value in vars(base).items():
            if member in PROTOCOLS or not member.startswith("_"):
                yield f"{name}.{member}"
                if inspect.isfunction(value) and member not in PROTOCOLS:
                    yield from of_function(f"{name}.{member}", value)
    if dataclasses.is_dataclass(kind):
        yield from (f"{name}.{field.name}" for field in dataclasses.fields(kind))
        yield from of_function(name, kind)


def choices(hint):
    if get_origin(hint) is Literal:
        return get_args(hint)
    return [choice for inner in get_args(hint) for choice in choices(inner)]


def of_command(name, command):
    yield name
    hints = get_type_hints(command.callback) if command.callback else {}
    for parameter in command.params:
        is_option = parameter.param_type_name == "option"
        flags = [*parameter.opts, *parameter.secondary_opts] if is_option else []
        for flag in flags:
            yield f"{name} {flag}"
            yield from (f"{name} {flag} {x}" for x in choices(hints.get(parameter.name)))
    for word, inner in getattr(command, "commands", {}).items():
        yield from of_command(f"{name} {word}", inner)


def setting_names(kind):
    fields = [name for name in kind.model_fields if name != "limits"]
    limits = [f"limits__{field.name}" for field in dataclasses.fields(Limits)]
    return [f"GRAPHCOMICS_{name.upper()}" for name in fields + limits]


def surface():
    lines = {*of_command("graphcomics", typer.main.get_command(app))}
    lines.update(of_function("aio.connect", aio.connect))
    for function in (arrays.pack, arrays.unpack, arrays.unpack_pairs):
        lines.update(of_function(f"arrays.{function.__name__}", function))
    for name in sdk.__all__:
        value = getattr(graphcomics, name)
        lines.add(name)
        if callable(value):
            lines.update((of_class if inspect.isclass(value) else of_function)(name, value))
    for program, kind in (("staging", StagingSettings), ("worker", WorkerSettings)):
        lines.update(f"graphcomics-{program} {name}" for name in setting_names(kind))
    return lines


def recorded():
    return set(RECORD.read_text().splitlines())


if __name__ == "__main__":
    RECORD.write_text("".join(f"{line}\n" for line in sorted(recorded() | surface())))
