"""Spread the ends of edges around their nodes, so that no arrowhead or bar hides another.

Graphviz aims every edge at the middle of its node, so edges from one direction end on one spot. We take its
layout, slide such ends apart along the node's outline, and turn each head towards the node. Points are
complex numbers, and lengths are in Graphviz's points of 1/72 inch.
"""

from cmath import exp, pi
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

END_WIDTH = 9  # of the outline, for each edge that ends or starts there
_CORNER = 6  # the radius of a rounded box
_HEAD_GAP = 2  # between a head and its node, without which a bar merges with the border
_MAX_BEND = 14  # over which an edge turns into its new end


class Box(NamedTuple):
    middle: complex
    width: float
    height: float


class Curve(NamedTuple):
    tail: str
    head: str
    points: list[complex]  # of cubic Bézier pieces, from the tail to the foot of the arrowhead
    tip: complex


class _Spot(NamedTuple):
    point: complex
    outward: complex  # of length 1


def spread_ends(boxes: Mapping[str, Box], curves: Sequence[Curve]) -> list[Curve]:
    """Return the curves with their ends moved. Around each node, the ends keep their order."""
    moved = [curve._replace(points=list(curve.points)) for curve in curves]
    ends: dict[str, list[tuple[int, bool]]] = defaultdict(list)  # by node: a curve, and whether it ends there
    for i, curve in enumerate(curves):
        ends[curve.tail].append((i, False))
        ends[curve.head].append((i, True))
    for node, own in ends.items():
        outline = _outline(boxes[node])
        places = [_nearest(outline, curves[i].tip if is_head else curves[i].points[0]) for i, is_head in own]
        for (i, is_head), place in zip(own, _spread(places, len(outline)), strict=True):
            if is_head:
                moved[i] = _move_head(moved[i], outline[place])
            else:
                points = moved[i].points
                shift = outline[place].point - points[0]
                points[:2] = points[0] + shift, points[1] + shift
    return moved


def _outline(box: Box) -> list[_Spot]:
    """Walk once around a rounded box, in steps of about one point."""
    spots = []
    half, arc = complex(box.width / 2 - _CORNER, box.height / 2 - _CORNER), round(_CORNER * pi / 2)
    corners = [half, -half.conjugate(), -half, half.conjugate()]
    for quarter, (corner, following) in enumerate(zip(corners, corners[1:] + corners[:1], strict=True)):
        spots += [(corner, exp(0.5j * pi * (quarter + step / arc))) for step in range(arc)]
        side = round(abs(following - corner))
        spots += [(corner + (following - corner) * step / side, 1j ** (quarter + 1)) for step in range(side)]
    return [_Spot(box.middle + inner + _CORNER * outward, outward) for inner, outward in spots]


def _nearest(outline: Sequence[_Spot], point: complex) -> int:
    return min(range(len(outline)), key=lambda place: abs(outline[place].point - point))


def _spread(places: Sequence[int], length: int) -> list[int]:
    """Move places on a circle apart, as little as may be.

    The circle is cut at its widest gap. Places that are too close form a run, which is spaced evenly about
    their mean, and runs that then touch are joined.
    """
    gap = min(END_WIDTH, length / len(places))
    order = sorted(range(len(places)), key=places.__getitem__)
    cut = max(range(len(order)), key=lambda k: (places[order[k]] - places[order[k - 1]]) % length)
    order = order[cut:] + order[:cut]
    origin = places[order[0]]
    runs: list[tuple[float, int]] = []  # each with its middle and its number of places
    for i in order:
        middle, count = float((places[i] - origin) % length), 1
        while runs and middle - runs[-1][0] < gap * (count + runs[-1][1]) / 2:
            earlier, number = runs.pop()
            middle, count = (middle * count + earlier * number) / (count + number), count + number
        runs.append((middle, count))
    line = [middle + gap * (k - (count - 1) / 2) for middle, count in runs for k in range(count)]
    # The last places must also keep clear of the first, which follows them on the circle.
    line = [min(place, line[0] + length - gap * (len(line) - k)) for k, place in enumerate(line)]
    by_index = dict(zip(order, line, strict=True))
    return [round(origin + by_index[i]) % length for i in range(len(places))]


def _move_head(curve: Curve, spot: _Spot) -> Curve:
    """Turn the head most of the way from how it came to pointing straight at the node."""
    *before, control, foot = curve.points
    length = abs(foot - curve.tip) or 1
    backward = (foot - curve.tip) / length + 1.5 * spot.outward
    backward /= abs(backward)
    tip = spot.point + _HEAD_GAP * spot.outward
    new_foot = tip + length * backward
    bend = min(abs(control - foot), _MAX_BEND)
    return curve._replace(points=[*before, new_foot + bend * backward, new_foot], tip=tip)
