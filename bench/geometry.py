"""Distances, azimuths and arcs, worked out without PostGIS so that they can check it."""

import math
from collections.abc import Iterable

Point = tuple[float, float]

WGS84_RADIUS_KM = 6378.137
WGS84_FLATTENING = 1 / 298.257223563


def plane(start: Point, end: Point) -> tuple[float, float]:
    """Distance, and azimuth in degrees clockwise from north."""
    east, north = end[0] - start[0], end[1] - start[1]
    return math.hypot(east, north), math.degrees(math.atan2(east, north)) % 360


def geodesic(start: Point, end: Point) -> tuple[float, float]:
    """Kilometres and azimuth on WGS 84, by Vincenty's inverse formula. Not for antipodes."""
    if start == end:
        return 0, 0
    f = WGS84_FLATTENING
    u1, u2 = (math.atan((1 - f) * math.tan(math.radians(point[1]))) for point in (start, end))
    sin1, cos1, sin2, cos2 = math.sin(u1), math.cos(u1), math.sin(u2), math.cos(u2)
    longitude = turn = math.radians(end[0] - start[0])
    for _ in range(100):
        east, north = cos2 * math.sin(turn), cos1 * sin2 - sin1 * cos2 * math.cos(turn)
        sin_arc, cos_arc = math.hypot(east, north), sin1 * sin2 + cos1 * cos2 * math.cos(turn)
        arc = math.atan2(sin_arc, cos_arc)
        sin_course = cos1 * east / sin_arc
        cos_course_2 = 1 - sin_course**2
        middle = cos_arc - 2 * sin1 * sin2 / cos_course_2 if cos_course_2 > 0 else 0
        c = f / 16 * cos_course_2 * (4 + f * (4 - 3 * cos_course_2))
        previous, turn = turn, longitude + (1 - c) * f * sin_course * (
            arc + c * sin_arc * (middle + c * cos_arc * (2 * middle**2 - 1)))
        if abs(turn - previous) <= 1e-12 * abs(longitude):
            break
    k = cos_course_2 * (1 / (1 - f)**2 - 1)
    a = 1 + k / 16384 * (4096 + k * (-768 + k * (320 - 175 * k)))
    b = k / 1024 * (256 + k * (-128 + k * (74 - 47 * k)))
    excess = b * sin_arc * (middle + b / 4 * (
        cos_arc * (2 * middle**2 - 1)
        - b / 6 * middle * (4 * sin_arc**2 - 3) * (4 * middle**2 - 3)))
    kilometres = WGS84_RADIUS_KM * (1 - f) * a * (arc - excess)
    return kilometres, math.degrees(math.atan2(east, north)) % 360


def narrowest_arc(azimuths: Iterable[float]) -> float:
    ordered = sorted(azimuths)
    if not ordered:
        return 0
    through_north = (360 - (after - before) for before, after in zip(ordered, ordered[1:]))
    return min([ordered[-1] - ordered[0], *through_north])
