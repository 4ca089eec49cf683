"""Checks of request fields that need no stored data."""

import math

from google.protobuf.message import Message

from graphcomics_api.v1.comic_pb2 import AutoSplit
from graphcomics_api.v1.network_pb2 import ForceSettings, LayoutOptions, NodePlace
from graphcomics_services.errors import InvalidInput
from graphcomics_services.live.events import check_place

_LONGEST = {
    "title": 200,
    "name": 1000,
    "label": 200,
    "author": 128,
    "editor": 128,
    "request_id": 128,
}


def check_fields(message: Message) -> None:
    """Refuses unknown enum values, numbers that are not finite and overlong names, at any depth."""
    for field, value in message.ListFields():
        for item in value if field.is_repeated else [value]:
            if isinstance(item, Message):
                check_fields(item)
            elif field.enum_type and item not in field.enum_type.values_by_number:
                raise InvalidInput(f"{field.name} {item} is not a value that this service knows.")
            elif isinstance(item, float) and not math.isfinite(item):
                raise InvalidInput(f"{field.name} must be a finite number, not {item}.")
            elif field.name in _LONGEST and len(item) > _LONGEST[field.name]:
                raise InvalidInput(f"Shorten {field.name} to {_LONGEST[field.name]} characters.")
    if isinstance(message, LayoutOptions):
        within("stability", message.stability, 0, 1)
    elif isinstance(message, ForceSettings):
        for field, value in message.ListFields():
            within(
                field.name,
                value,
                *((1, 5000) if field.name.endswith("iterations") else (1e-4, 1e4)),
            )
    elif isinstance(message, AutoSplit):
        within("The number of panels", max(message.panels, message.most_panels), 0, 50)
    elif isinstance(message, NodePlace):
        check_place(message)


def within(name: str, value: float, low: float, high: float) -> float:
    if not low <= value <= high:
        raise InvalidInput(f"{name} must be from {low:g} to {high:g}, not {value:g}.")
    return value
