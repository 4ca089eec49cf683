"""Warns of letters that would come out as boxes."""

from collections.abc import Iterable

from graphcomics.errors import OutputError
from graphcomics.renderer.outputs import require_qt
from graphcomics_api.text import counted

_COVERED = "\u0500"  # the packaged font has Latin, Greek and Cyrillic
_OURS = set("→…–—’\ufffd")


def missing_glyphs(texts: Iterable[str]) -> list[str]:
    letters = sorted(c for c in set("".join(texts)) - _OURS if c > _COVERED and c.isprintable())
    if not letters:
        return []
    try:
        require_qt()
    except OutputError:  # only an SVG was written, and whoever opens it supplies the fonts
        return []
    from graphcomics.drawing.qt import has_glyph

    if not (missing := [letter for letter in letters if not has_glyph(letter)]):
        return []
    return [
        f"No font here has {counted(len(missing), 'character')} of the text, such as "
        f"{' '.join(missing[:5])}; they show as boxes. Install a font that has them "
        "(on Debian or Ubuntu: fonts-noto-cjk, fonts-noto-color-emoji, fonts-noto-core)."
    ]
