"""An SVG plot of seconds for each number against its digits, on a logarithmic scale."""
import math
from html import escape

from .runner import Record

WIDTH, HEIGHT = 720, 420
LEFT, RIGHT, TOP, BOTTOM = 70, 590, 40, 370
COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00"]


def text(x: float, y: float, words: str, anchor: str = "middle", colour: str = "#333") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}" fill="{colour}">{escape(words)}</text>'


def time_against_digits(records: list[Record]) -> str:
    """Where a size was raced more than once, the last result counts."""
    series: dict[str, dict[int, float]] = {}
    for record in records:
        for result in record["programs"].values():
            if record["digits"] and result["status"] == "right":
                label = f"{result['title']} {result['version']}"
                series.setdefault(label, {})[record["digits"]] = math.log10(result["seconds"] / record["count"])
    sizes = sorted({digits for points in series.values() for digits in points})
    if len(sizes) < 2:
        raise SystemExit("race.py: a plot needs results at two sizes or more, such as c50 and c60")
    logs = [log for points in series.values() for log in points.values()]
    low, high = math.floor(min(logs)), math.floor(max(logs)) + 1

    def x(digits: int) -> float:
        return LEFT + (RIGHT - LEFT) * (digits - sizes[0]) / (sizes[-1] - sizes[0])

    def y(log: float) -> float:
        return BOTTOM - (BOTTOM - TOP) * (log - low) / (high - low)

    parts = [f'<rect width="{WIDTH}" height="{HEIGHT}" fill="white"/>',
             text(WIDTH / 2, 22, f"Time to factor a semiprime on one thread of {records[-1]['processor']}"),
             text((LEFT + RIGHT) / 2, HEIGHT - 10, "digits")]
    for power in range(low, high + 1):
        parts.append(f'<path d="M{LEFT} {y(power):.1f}H{RIGHT}" stroke="#ddd"/>')
        parts.append(text(LEFT - 8, y(power) + 4, f"{10.0**power:g} s", "end"))
    parts += [text(x(digits), BOTTOM + 20, str(digits)) for digits in sizes]
    for index, (label, points) in enumerate(series.items()):
        colour = COLOURS[index % len(COLOURS)]
        places = [(x(digits), y(log)) for digits, log in sorted(points.items())]
        path = " ".join(f"{across:.1f},{down:.1f}" for across, down in places)
        parts.append(f'<polyline points="{path}" fill="none" stroke="{colour}" stroke-width="2"/>')
        parts += [f'<circle cx="{across:.1f}" cy="{down:.1f}" r="3.5" fill="{colour}"/>' for across, down in places]
        parts.append(text(RIGHT + 14, TOP + 14 + 20 * index, label, "start", colour))
    return "\n".join([f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {HEIGHT}" '
                      'font-family="sans-serif" font-size="13">', *parts, "</svg>\n"])
