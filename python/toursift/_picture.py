"""A solution as SVG, for notebooks."""

from html import escape

import numpy as np
from numpy.typing import NDArray

from . import _native

#: Rows of floats, how many each has, and their metric. Without one they are places in a picture already.
Outline = tuple[bytes, int, str | None]

#: Past this a picture is megabytes of grey.
MAX_DRAWN = 200_000
MAX_DOTTED = 2_000
MAX_LABELLED = 60
MARGIN = 50


def draw(
    outline: Outline,
    tour: NDArray[np.int64],
    reversed: NDArray[np.bool_] | None,
    names: list[str] | None,
    is_open: bool,
) -> str:
    """The tour in blue, or strokes in blue with the travel between them in orange. Its start is ringed."""
    data, width, metric = outline
    if metric is not None:
        data = _native.Problem.from_rows(data, width, metric, False).places()
    places = np.frombuffer(data).reshape(-1, 2)
    ends = tour if reversed is None else np.stack([2 * tour + reversed, 2 * tour + ~reversed], axis=1).ravel()
    route = places[ends if is_open else np.append(ends, ends[0])]
    line = float(np.clip(np.median(np.hypot(*np.diff(route, axis=0).T)) / 4, 0.3, 4)) if len(route) > 1 else 4
    stops = [f"{x:.1f} {y:.1f}" for x, y in route.tolist()]

    def path(moves: str, colour: str, thickness: float) -> str:
        return f'<path d="{moves}" fill="none" stroke="{colour}" stroke-width="{thickness:.2f}"/>'

    def legs(first: int) -> str:
        return "".join(f"M{a}L{b}" for a, b in zip(stops[first::2], stops[first + 1 :: 2], strict=False))

    across, down = places.max(axis=0) + MARGIN
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {across:.0f} {down:.0f}" width="{across / 2:.0f}"'
        f' height="{down / 2:.0f}" stroke-linecap="round" stroke-linejoin="round">',
        '<rect width="100%" height="100%" fill="white"/>',
    ]
    if reversed is None:
        parts.append(path("M" + "L".join(stops), "#1f5fa8", line))
        if len(tour) <= MAX_DOTTED:
            parts.append(path("".join(f"M{stop}h0" for stop in stops), "#222", 3 * line))
    else:
        parts += [path(legs(1), "#e69f00", 0.6 * line), path(legs(0), "#1f5fa8", line)]
    parts.append(
        '<circle cx="{:.1f}" cy="{:.1f}" r="14" fill="none" stroke="#1a9641" stroke-width="5"/>'.format(*route[0])
    )
    if len(tour) <= MAX_LABELLED:
        for name, (x, y) in zip(names or map(str, tour), route[:: len(ends) // len(tour)], strict=False):
            text = escape("".join(c if c.isprintable() else " " for c in name))
            anchor = "end" if x > across / 2 else "start"
            parts.append(f'<text x="{x:.0f}" y="{y - 16:.0f}" text-anchor="{anchor}" font-size="24">{text}</text>')
    return "\n".join([*parts, "</svg>"])
