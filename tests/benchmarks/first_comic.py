"""s50 to SVG as a whole command, against a script with networkx and matplotlib."""

import subprocess
import sys
import tempfile
from functools import partial
from itertools import count
from pathlib import Path
from statistics import median

from tests.benchmarks.timing import medians, seconds
from tests.support.commands import Commands

PEER = """
import sys
import matplotlib
matplotlib.use("svg")
import matplotlib.pyplot as plt, networkx as nx, numpy as np
figure, axes = plt.subplots(1, 2, figsize=(12, 6))
positions = None
for path, axis in zip(sys.argv[1:], axes):
    graph = nx.from_numpy_array(np.loadtxt(path))
    positions = nx.spring_layout(graph, pos=positions, seed=0)
    nx.draw(graph, positions, ax=axis, with_labels=True, node_size=80)
figure.savefig("peer.svg")
"""


def main(data):
    waves, fresh = [data / "s50" / f"s50-network{wave}.dat" for wave in (1, 2)], count()
    with tempfile.TemporaryDirectory() as folder:
        run = Commands(Path(folder), GRAPHCOMICS_HOME=f"{folder}/home", GRAPHCOMICS_SERVER="")

        def ours(*flags):
            # New file names make it read, slice, lay out and outline anew: nothing is cached.
            number = next(fresh)
            copies = [Path(folder, f"{number}-{wave.name}") for wave in waves]
            for wave, copy in zip(waves, copies, strict=True):
                copy.symlink_to(wave)
            run("render", *copies, "--undirected", *flags, "-o", "ours.svg")

        def peer():
            subprocess.run([sys.executable, "-c", PEER, *waves], cwd=folder, check=True)

        try:
            cold = []
            for _ in range(3):
                run("local", "stop")
                cold.append(seconds(ours))
            peer()
            splits = {name: partial(ours, "--split", name) for name in ("none", "islands")}
            times = medians(9, peer=peer, story=ours, **splits)
        finally:
            run("local", "stop")
    rows = {
        "networkx and matplotlib, two waves": times["peer"],
        "warm stack, no flags": times["story"],
        "warm stack, --split none": times["none"],
        "warm stack, --split islands": times["islands"],
        "cold start, no flags": median(cold),
    }
    for name, time in rows.items():
        print(f"{name:38} {time:5.2f} s   {time / times['peer']:.2f} of the peer's time")
