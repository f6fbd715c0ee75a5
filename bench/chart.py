"""Draws freight against time as an SVG, with time on a logarithmic axis."""

import math

Curve = list[tuple[float, float]]  # seconds, and the fraction above the best known freight

WIDTH, HEIGHT = 720, 420
LEFT, RIGHT, TOP, BOTTOM = 64, 668, 44, 364

# Okabe and Ito's palette, which colour-blind readers can tell apart.
COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7")


class Axes:
    """Freight is on a square-root scale: tenths of a percent matter, and so do tens."""

    def __init__(self, points: Curve) -> None:
        self.first_decade = math.floor(math.log10(min(seconds for seconds, _ in points)))
        self.last_decade = math.floor(math.log10(max(seconds for seconds, _ in points))) + 1
        self.highest = max(0.01, *(excess for _, excess in points)) * 1.15

    def x(self, seconds: float) -> float:
        share = (math.log10(seconds) - self.first_decade) / (self.last_decade - self.first_decade)
        return round(LEFT + share * (RIGHT - LEFT), 1)

    def y(self, excess: float) -> float:
        return round(BOTTOM - math.sqrt(max(excess, 0) / self.highest) * (BOTTOM - TOP), 1)


def text(x: float, y: float, words: str, anchor: str = "middle") -> str:
    return f'<text x="{x}" y="{y}" text-anchor="{anchor}">{words}</text>'


def grid(axes: Axes) -> list[str]:
    parts = []
    for decade in range(axes.first_decade, axes.last_decade + 1):
        x = axes.x(10**decade)
        label = f"{10**decade} s" if decade >= 0 else f"{10**(decade + 3):g} ms"
        parts += [f'<path d="M{x} {TOP}V{BOTTOM}" stroke="#ddd"/>', text(x, BOTTOM + 20, label)]
    for level in (0, 0.5, 2, 5, 10, 20, 40, 80):
        if level / 100 <= axes.highest:
            y = axes.y(level / 100)
            parts += [f'<path d="M{LEFT} {y}H{RIGHT}" stroke="#ddd"/>',
                      text(LEFT - 8, y + 4, f"{level}%", "end")]
    return parts


def draw(curves: dict[str, Curve], title: str) -> str:
    axes = Axes([point for curve in curves.values() for point in curve])
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {HEIGHT}" '
        f'width="{WIDTH}" font-family="sans-serif" font-size="13" fill="#222">',
        f'<title>{title}</title><rect width="{WIDTH}" height="{HEIGHT}" fill="#fff"/>',
        text(LEFT, 24, title, "start"),
        text((LEFT + RIGHT) / 2, HEIGHT - 12,
             "mean time of a call; freight on a square-root scale"),
        *grid(axes),
    ]
    for colour, (name, curve) in zip(COLOURS, curves.items()):
        if not curve:
            continue
        points = [(axes.x(seconds), axes.y(excess)) for seconds, excess in curve]
        line = " ".join(f"{x},{y}" for x, y in points)
        parts.append(f'<g fill="{colour}" font-weight="bold">')
        parts.append(f'<polyline points="{line}" fill="none" stroke="{colour}" stroke-width="2"/>')
        parts += [f'<circle cx="{x}" cy="{y}" r="3.5"/>' for x, y in points]
        parts += [text(points[-1][0] + 8, points[-1][1] - 7, name, "start"), "</g>"]
    return "\n".join([*parts, "</svg>\n"])
