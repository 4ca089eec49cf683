"""Builds the comic of the made-up office by hand: python examples/office_story.py comic.svg"""

import sys
from pathlib import Path

import graphcomics

with (
    graphcomics.connect() as client,
    client.open(
        Path(__file__).with_name("office.csv"),
        layout=graphcomics.Layout(stability=0.3),
        title="An office after a move (made-up data)",
        temporary=True,
    ) as session,
):
    comic = session.comic(0, 1)
    middle, rest = comic.panels[0].split(["Fay", "Gus", "Hal", "Ida", "Jo", "Kai", "Lea", "Max"])
    star, last = rest.split(["Nia", "Oli", "Pia", "Quin", "Rae", "Sam"])
    comic.set_caption("start", "Three teams. Oli alone holds one of them together.")
    middle.set_caption("Two bridges break, and Jo builds a new one.")
    star.set_caption("The people around Oli start to work with each other.")
    last.set_caption("Nothing changes inside Ada's team. It only shifts.")
    comic.set_caption("end", "Three close teams. Fay and Gus have joined Jo's.")
    comic.save(*sys.argv[1:] or ["office.svg"], page=graphcomics.Page(columns=3))
