"""Writes which modules of a package import which, for each of some releases.

    python examples/import_graph.py httpx 0.9.5 0.10.1 0.11.1 > imports.csv

pip fetches each release's wheel. Its code is parsed, and never run. Leading underscores are
dropped from names, so that a module stays the same node when it is made private.
"""

import ast
import csv
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from importlib.util import resolve_name
from pathlib import Path
from zipfile import ZipFile


def sources(package: str, release: str) -> dict[str, bytes]:
    with tempfile.TemporaryDirectory() as folder:
        options = ["--quiet", "--no-deps", "--only-binary=:all:", "--dest", folder]
        subprocess.run(
            [sys.executable, "-m", "pip", "download", *options, f"{package}=={release}"], check=True
        )
        with ZipFile(next(Path(folder).glob("*.whl"))) as wheel:
            names = (
                n for n in wheel.namelist() if n.startswith(f"{package}/") and n.endswith(".py")
            )
            return {name: wheel.read(name) for name in names}


def imported(path: str, code: bytes) -> Iterator[str]:
    """The full name of each thing that a file imports."""
    for node in ast.walk(ast.parse(code)):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            base = resolve_name(
                "." * node.level + (node.module or ""), ".".join(path.split("/")[:-1])
            )
            yield from (f"{base}.{alias.name}" for alias in node.names)


def short(module: str) -> str:
    return ".".join(part.strip("_") for part in module.split(".")[1:]) or module


def imports(files: dict[str, bytes]) -> Counter[tuple[str, str]]:
    """The weight of an edge is the number of names imported."""
    modules = {path: path[:-3].removesuffix("/__init__").replace("/", ".") for path in files}
    edges: Counter[tuple[str, str]] = Counter()
    for path, code in files.items():
        for name in imported(path, code):
            while name and name not in modules.values():
                name = name.rpartition(".")[0]
            if name and name != modules[path]:
                edges[short(modules[path]), short(name)] += 1
    return edges


if __name__ == "__main__":
    package, *releases = sys.argv[1:]
    print(f"% asym: imports between the modules of {package}, by examples/import_graph.py")
    table = csv.writer(sys.stdout, lineterminator="\n")
    table.writerow(["source", "target", "weight", "time"])
    for release in releases:
        for (source, target), names in sorted(imports(sources(package, release)).items()):
            table.writerow([source, target, names, f"v{release}"])
