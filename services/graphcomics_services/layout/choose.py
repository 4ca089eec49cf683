"""From layout options to positions."""

from collections.abc import Sequence

import numpy as np

from graphcomics_api.text import counted, quoted
from graphcomics_api.v1.network_pb2 import LAYOUT_METHOD_GIVEN, LayoutOptions
from graphcomics_services.arrays import Floats, Report
from graphcomics_services.errors import InvalidInput
from graphcomics_services.layout.stress import stress_layout
from graphcomics_services.network.model import Network
from graphcomics_services.network.slices import Slice

DEFAULT_STABILITY = 0.5


def place_nodes(
    network: Network, slices: Sequence[Slice], options: LayoutOptions, report: Report
) -> list[Floats]:
    if options.method == LAYOUT_METHOD_GIVEN:
        return _given(network, slices)
    stability = options.stability if options.HasField("stability") else DEFAULT_STABILITY
    return stress_layout(slices, stability, options.seed, report)


def _given(network: Network, slices: Sequence[Slice]) -> list[Floats]:
    if not len(network.given):
        raise InvalidInput(
            "--layout given needs positions, and the files have none. "
            "Add a node table with columns x and y through --nodes."
        )
    nodes = np.unique(np.concatenate([piece.nodes for piece in slices]))
    if len(lacking := nodes[~(np.abs(network.given[nodes]) < 1e30).all(axis=1)]):
        raise InvalidInput(
            f"--layout given lacks x and y for {counted(len(lacking), 'node')}, such as "
            f"{quoted(network.nodes.ids[lacking[0]])}. Add them, or choose another --layout."
        )
    return [network.given[piece.nodes] for piece in slices]
