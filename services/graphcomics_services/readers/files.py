"""Uploaded files, out of their compression."""

import gzip
from dataclasses import dataclass


@dataclass(frozen=True)
class File:
    name: str
    data: bytes
    label: str = ""


def unpack(file: File) -> File:
    return (
        File(file.name, gzip.decompress(file.data), file.label)
        if file.data[:2] == b"\x1f\x8b"
        else file
    )
