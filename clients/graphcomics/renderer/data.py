"""The data behind a comic, as JSON."""

import json
from pathlib import Path
from typing import Any

from graphcomics.view import ComicView
from graphcomics_api.v1.comic_pb2 import Phase


def write_json(view: ComicView, path: Path) -> None:
    comic = view.comic()
    slices: dict[int, dict[str, Any]] = {}
    panels: dict[str, dict[str, Any]] = {
        panel.id: {
            "id": panel.id,
            "active": list(panel.active_nodes),
            "phase": Phase.Name(panel.phase).removeprefix("PHASE_").lower(),
            "removed": [],
            "added": [],
            "caption": panel.caption,
        }
        for panel in comic.panels
    }
    for response in view.export():
        if response.HasField("panel"):
            panel = panels[response.panel.panel_id]
            panel["removed"] += [[edge.source, edge.target] for edge in response.panel.removed]
            panel["added"] += [[edge.source, edge.target] for edge in response.panel.added]
            continue
        chunk = response.slice
        empty = {"index": chunk.index, "label": chunk.label, "edges": [], "positions": {}}
        piece = slices.setdefault(chunk.index, empty)
        edges = zip(chunk.edges, chunk.weights, strict=True)
        piece["edges"] += [[edge.source, edge.target, weight] for edge, weight in edges]
        points = zip(chunk.positions[::2], chunk.positions[1::2], strict=True)
        piece["positions"].update(zip(chunk.nodes, points, strict=True))
    document = {
        "nodes": list({node: 0 for piece in slices.values() for node in piece["positions"]}),
        "directed": view.directed(),
        "slices": list(slices.values()),
        "panels": list(panels.values()),
        "highlighted": list(comic.highlighted_nodes),
    }
    path.write_text(json.dumps(document, ensure_ascii=False) + "\n", encoding="utf-8")
