"""What every diagram is drawn with. Styles are attributes, which typst and browsers both read."""

from dataclasses import dataclass
from html import escape

from reliability.reports.lettering import FAMILY, Picture, fitted, width_of, wrapped

LINE, INK = "#44525e", "#1f2a33"
OUTLINE = f'stroke="{LINE}" stroke-width="1.2"'
# Points for each unit of a drawing, at best and at worst, and the points that a page has for one.
SCALE, LEAST_SCALE, PAGE_WIDTH, PAGE_HEIGHT = 0.66, 0.44, 492.0, 600.0
MARGIN = 4


@dataclass(frozen=True)
class Box:
    """Its top left is at 0, 0. A line joins at `axis`: a height in a block diagram, a left offset in a tree."""

    width: float
    height: float
    axis: float
    svg: str


def at(x: float, y: float, *shapes: str) -> str:
    return f'<g transform="translate({x:.1f} {y:.1f})">{"".join(shapes)}</g>'


def wire(*points: tuple[float, float]) -> str:
    return f'<polyline points="{" ".join(f"{x:.1f},{y:.1f}" for x, y in points)}" fill="none" {OUTLINE}/>'


def text(x: float, y: float, words: str, size: float = 12, anchor: str = "middle") -> str:
    style = f'font-size="{size}" text-anchor="{anchor}" fill="{INK if size >= 12 else LINE}"'
    return f'<text x="{x:.1f}" y="{y:.1f}" {style}>{escape(words)}</text>' if words else ""


def rectangle(width: float, height: float, fill: str, radius: float = 2, dashed: bool = False) -> str:
    outline = 'stroke="#8795a1" stroke-dasharray="4 3"' if dashed else OUTLINE
    return f'<rect width="{width:.1f}" height="{height:.1f}" rx="{radius}" fill="{fill}" {outline}/>'


def name_box(name: str, note: str, fill: str, radius: float = 2, dashed: bool = False) -> Box:
    lines, note = wrapped(name, 12, 130), fitted(note, 10, 170)
    width = max(48, width_of(note, 10), *(width_of(line, 12) for line in lines)) + 14 + radius / 2
    height = max(14 * len(lines) + 13 * bool(note) + 11, 30)
    top = (height - 14 * len(lines) - 13 * bool(note)) / 2 + 11
    words = [text(width / 2, top + 14 * n, line) for n, line in enumerate(lines)]
    words.append(text(width / 2, top + 14 * len(lines) - 1, note, 10))
    return Box(width, height, height / 2, rectangle(width, height, fill, radius, dashed) + "".join(words))


def in_rows(boxes: list[Box], gap: float, room: float) -> list[list[Box]]:
    rows: list[list[Box]] = [[]]
    for box in boxes:
        if rows[-1] and sum(own.width + gap for own in rows[-1]) + box.width > room:
            rows.append([])
        rows[-1].append(box)
    return rows


def scale_of(box: Box) -> float:
    return min(SCALE, PAGE_WIDTH / (box.width + 2 * MARGIN), PAGE_HEIGHT / (box.height + 2 * MARGIN))


def picture(box: Box) -> Picture:
    across, down = box.width + 2 * MARGIN, box.height + 2 * MARGIN
    width, height = across * scale_of(box), down * scale_of(box)
    frame = f'width="{width:.1f}pt" height="{height:.1f}pt" viewBox="0 0 {across:.1f} {down:.1f}"'
    family = f"font-family=\"'{FAMILY}', Verdana, sans-serif\""
    svg = f'<svg xmlns="http://www.w3.org/2000/svg" {frame} {family}>{at(MARGIN, MARGIN, box.svg)}</svg>'
    return Picture(svg, width, height)
