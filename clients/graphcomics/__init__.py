"""Graph Comics: see, and show others, what changed in a network.

with graphcomics.connect() as client:
    comic = client.open(["before.csv", "after.csv"]).comic()
    comic.panels[0].auto_split()
    comic.save("comic.pdf")
"""

from importlib import import_module
from typing import TYPE_CHECKING

# Loaded at first use, so that the command line can prepare for Ctrl-C before the slow imports.
if TYPE_CHECKING:
    from graphcomics.sdk import *  # noqa: F403
else:

    def __getattr__(name):
        if name[:1].isupper() or name in ("connect", "__all__"):  # not the name of a submodule
            return getattr(import_module("graphcomics.sdk"), name)
        if name == "aio":
            return import_module("graphcomics.aio")
        raise AttributeError(f"module 'graphcomics' has no attribute {name!r}")

    def __dir__():
        return __getattr__("__all__")
