"""Shear centres and torsion of thin-walled sections, against theory."""

import math
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from ...results.comparison import at_most, near
from ..study import Finding, Lab, Study

type Walls = list[tuple[tuple[float, float], tuple[float, float], float]]

_THEORY = "thin-walled beam theory"
_DEPTH, _WIDTH, _RADIUS = 200.0, 100.0, 100.0


def _walls(points: list[tuple[float, float]], thicknesses: list[float]) -> Walls:
    return [(*ends, t) for ends, t in zip(pairwise(points), thicknesses, strict=False)]


def _box(near_web: float, far_web: float, flanges: float) -> Walls:
    """The near web lies on y = 0 and the far one on y = 100."""
    z = _DEPTH / 2
    corners = [(_WIDTH, z), (0.0, z), (0.0, -z), (_WIDTH, -z), (_WIDTH, z)]
    return _walls(corners, [flanges, near_web, flanges, far_web])


def _box_centre(t1: float, t2: float, tf: float) -> float:
    """From the near web, with the cell cut at that web's middle; flows are for Q/I = 1."""
    b, h = _WIDTH, _DEPTH
    near_corner = t1 * h**2 / 8
    flange = near_corner * b + tf * h * b**2 / 4
    far_web = (near_corner + tf * h * b / 2) * h + t2 * h**3 / 12
    closing = -(h**3 / 24 + 2 * flange / tf + far_web / t2) / (h / t1 + 2 * b / tf + h / t2)
    inertia = (t1 + t2) * h**3 / 12 + b * tf * h**2 / 2
    return ((flange + closing * b) * h + (far_web + closing * h) * b) / inertia


def _slit_tube() -> Walls:
    angles = np.linspace(1e-3, 2 * math.pi - 1e-3, 73)
    return _walls([(_RADIUS * math.cos(a), _RADIUS * math.sin(a)) for a in angles], [5.0] * 72)


def _elastic(walls: Walls, model: str) -> tuple[float, float, float]:
    """The shear centre and the torsion constant J."""
    from ...fiber import Materials, Section, Wall

    materials = Materials(fc=30, fy=400, model=model)
    state = Section([Wall(*wall) for wall in walls], [], materials).at()
    return *state.shear_centre, state.torsional_stiffness / float(state.shear_modulus[0])


def _run(lab: Lab) -> Iterator[Finding]:
    channel = _box(5, 5, 5)[:3]
    angle = _walls([(150.0, 20.0), (30.0, 20.0), (30.0, 100.0)], [5, 8])
    dead = _box(5, 1e-7, 5)
    boxes = [(5, 5, 5), (10, 5, 5), (4, 12, 6)]
    shapes = [channel, _slit_tube(), angle, dead, *(_box(*each) for each in boxes)]
    reordered = [(end, start, t) for start, end, t in reversed(shapes[-1][1:] + shapes[-1][:1])]
    found = lab.map(_elastic, [(walls, lab.model or "yamaya") for walls in (*shapes, reordered)])

    expected = [
        ("Channel of web 200 and flanges 100", -37.5),
        ("Slit tube of radius 100", -2 * _RADIUS),
        ("Unequal angle, at its corner", 30.0),
        ("Box with one dead web, as the channel", -37.5),
        *((f"Box with webs of {t1} and {t2}", _box_centre(t1, t2, tf)) for t1, t2, tf in boxes),
    ]
    for (label, y), (centre, _, _) in zip(expected, found, strict=False):
        yield near(f"{label}: shear centre", centre, y, share=0.01, unit="mm", source=_THEORY)
    moved = math.dist(found[-1][:2], found[-2][:2])
    yield at_most("Shift with the walls reversed and cut elsewhere", moved, 1e-6, unit="mm")

    plates = 5**3 / 3
    constants = [
        ("Channel", found[0], plates * 400),
        ("Box", found[4], 4 * (_WIDTH * _DEPTH) ** 2 * 5 / 600 + plates * 600),
    ]
    for label, (_, _, J), theory in constants:
        source = "Bredt and Saint-Venant"
        yield near(f"{label}: torsion constant", J, theory, share=0.01, unit="mm⁴", source=source)


STUDY = Study(
    title="Shear centres with a known answer",
    about="Uncracked thin-walled sections, open and closed, cut into fibers.",
    run=_run,
    quick=True,
)
