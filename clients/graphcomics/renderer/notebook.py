"""How a comic, a story or a view shows itself in Jupyter."""

import io
from html import escape

from graphcomics.renderer.html import html_of
from graphcomics.renderer.save import Subject, write_svg


def bundle(subject: Subject) -> dict[str, str]:
    """The player in a frame of its own, and a still for viewers that run no scripts."""
    still = io.StringIO()
    write_svg(subject, still, "Drawing")
    page = escape(html_of(subject.album("Drawing")))
    return {
        "text/html": f'<iframe sandbox="allow-scripts" title="{escape(subject.title())}" '
        f'style="width:100%;height:720px;border:0;resize:vertical" srcdoc="{page}"></iframe>',
        "image/svg+xml": still.getvalue(),
    }
