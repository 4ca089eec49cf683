"""Finds out whether a window can open. If none can, Qt itself would abort the process."""

import os
import re
import subprocess
import sys

from graphcomics.errors import OutputError

_PACKAGES = (
    "libegl1 libgl1 libfontconfig1 libglib2.0-0 libdbus-1-3 libxkbcommon-x11-0 libxcb-cursor0 "
    "libxcb-icccm4 libxcb-image0 libxcb-keysyms1 libxcb-render-util0 libxcb-shape0 libxcb-xkb1"
)
_PROBE = (
    "import os, resource; resource.setrlimit(resource.RLIMIT_CORE, (0, 0));"
    "from PySide6.QtWidgets import QApplication; QApplication([]); os._exit(0)"
)
_INSTEAD = "`graphcomics render` writes a file, and needs no display."


def require_display() -> None:
    if not sys.platform.startswith("linux"):
        return
    if not any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"))):
        raise OutputError(
            "The viewer needs a display, and DISPLAY is not set. "
            f"Run it on a desktop, or log in with `ssh -X`. {_INSTEAD}"
        )
    probe = subprocess.run(
        [sys.executable, "-P", "-c", _PROBE],
        env=os.environ | {"QT_LOGGING_RULES": "qt.core.library=true", "LC_ALL": "C.UTF-8"},
        capture_output=True,
        text=True,
        errors="replace",
    )
    if probe.returncode:
        raise OutputError(explain(probe.stderr))


def explain(output: str) -> str:
    """One line from what Qt printed as it failed."""
    if missing := re.search(r"(lib[\w.+-]+): cannot open shared object", output):
        return (
            f"The viewer needs the system library {missing[1]}. "
            f"On Debian or Ubuntu, run `sudo apt-get install {_PACKAGES}`."
        )
    if "No module named" in output:
        return "The viewer needs Qt. Run `pip install PySide6-Essentials`."
    names = ("QT_QPA_PLATFORM", "WAYLAND_DISPLAY", "DISPLAY")
    settings = ", ".join(f"{name}={os.environ[name]}" for name in names if os.environ.get(name))
    return (
        f"The viewer cannot open a window with {settings}. "
        f"Check that the display is running and lets you in. {_INSTEAD}"
    )
