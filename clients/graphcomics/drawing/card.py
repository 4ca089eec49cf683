"""One panel with its border and bands, and its caption."""

from graphcomics.drawing.canvas import INK, WHITE, Canvas, Font, Pen, with_opacity
from graphcomics.drawing.marks import paint_frame
from graphcomics_api.text import shorten, text_width
from graphcomics_api.v1.scene_pb2 import Frame, PanelCard, Scene

TOP, BOTTOM = 22.0, 19.0
BOLD_WIDENING = 1.09
_PAD = 8
_CAPTION, _CAPTION_LINE = Font(11), 14.5


def card_height(scene: Scene) -> float:
    return TOP + scene.height + BOTTOM


def caption_height(scene: Scene, card: PanelCard) -> float:
    lines = wrap(card.caption, _CAPTION.size, scene.width - 4)
    return 5 + _CAPTION_LINE * len(lines) if lines else 0


def wrap(text: str, size: float, width: float) -> list[str]:
    """Breaks at spaces, and inside a word that fits no line."""
    lines: list[str] = []
    for word in text.split():
        if lines and text_width(f"{lines[-1]} {word}", size) <= width:
            lines[-1] += f" {word}"
            continue
        lines.append("")
        for letter in word:
            if lines[-1] and text_width(lines[-1] + letter, size) > width:
                lines.append("")
            lines[-1] += letter
    return lines


def _ink_on(canvas: Canvas, color: int) -> int:
    def lightness(color: int) -> float:
        red, green, blue, _ = canvas.shown(color).to_bytes(4)
        return 0.3 * red + 0.59 * green + 0.11 * blue

    return max(INK, WHITE, key=lambda ink: abs(lightness(ink) - lightness(color) - 7))


def paint_card(
    canvas: Canvas, scene: Scene, card: PanelCard, frame: Frame, repeated: bool = False
) -> None:
    """A `repeated` panel ended the row above, and says so."""
    width, height = scene.width, card_height(scene)
    with canvas.shifted(0, TOP):
        paint_frame(canvas, scene, frame)
    canvas.rectangle(0, 0, width, TOP, card.top_color)
    canvas.rectangle(0, height - BOTTOM, width, BOTTOM, card.bottom_color)
    ink, room = _ink_on(canvas, card.top_color), width - 2 * _PAD
    if repeated:
        canvas.text(width - _PAD, TOP / 2, "repeated", Font(10, with_opacity(ink, 0.75)), "end")
    heading = shorten(card.heading, 11.5 * BOLD_WIDENING, room - 48 * repeated)
    canvas.text(_PAD, TOP / 2, heading, Font(11.5, ink, bold=True))
    summary = Font(10, _ink_on(canvas, card.bottom_color))
    canvas.text(_PAD, height - BOTTOM / 2, shorten(card.summary, summary.size, room), summary)
    border = Pen(INK, 2.2) if card.is_slice else Pen(with_opacity(INK, 0.6), 0.8)
    canvas.rectangle(0, 0, width, height, 0, border)


def paint_caption(canvas: Canvas, scene: Scene, text: str, top: float, color: int = INK) -> None:
    for number, line in enumerate(wrap(text, _CAPTION.size, scene.width - 4)):
        canvas.text(
            2, top + 6 + _CAPTION_LINE * (number + 0.5), line, _CAPTION._replace(color=color)
        )
