"""One crack has to take the same load and the same work, however the cells lie."""

from collections.abc import Iterator

import numpy as np

from ....base.arrays import Array
from ....geometry.session import gmsh_model
from ....geometry.tagged import TaggedMesh, at
from ....laws import Concrete, HordijkSoftening, IsotropicDamage, Law, RotatingCrack
from ....plots.chart import Line, chart
from ....results.comparison import near
from ....solver.loading import Push
from ....solver.structure import Region, Structure, Support
from ...study import Finding, Note, Plot
from .common import EC, FT, SIDE, UNCRUSHABLE, load_and_deflection, solve

_HALF_SPAN, _NOTCH, _CELL, _GF = 200.0, 30.0, 5.0, 0.1
_FINE = 45.0  # half of the length that has small cells
_CONCRETE = Concrete(EC, HordijkSoftening(FT, _GF), UNCRUSHABLE)
_FRACTURE_WORK = _GF * SIDE * (SIDE - _NOTCH) / 1e3


def findings() -> Iterator[Finding]:
    meshes = {
        "Aligned": _grid(slope=0),
        "Skewed by 30°": _grid(slope=np.tan(np.pi / 6)),
        "Unstructured": _unstructured("quadrilateral"),
        "Triangles": _unstructured("triangle"),
    }
    damage = {name: _curve(x, IsotropicDamage(_CONCRETE)) for name, x in meshes.items()}
    rotating = {
        name: _curve(x, RotatingCrack(_CONCRETE, "projection")) for name, x in meshes.items()
    }
    for law, curves in (("damage", damage), ("rotating crack", rotating)):
        aligned, *others = curves
        for name in others:
            label, peak, reference = (
                f"{name}, {law}: peak",
                curves[name][0].max(),
                curves[aligned][0].max(),
            )
            yield near(label, peak, reference, share=0.05, unit="kN", source="the aligned mesh")
        lines = [Line(x.tolist(), V.tolist(), name) for name, (V, x) in curves.items()]
        yield Plot(chart("Deflection (mm)", "Load (kN)", lines=lines), f"With the {law} law.")

    works = {name: float(np.trapezoid(*curve)) for name, curve in damage.items()}
    for name, (V, deflection) in damage.items():
        if name != "Aligned":
            label, source = f"{name}, damage: work", "the aligned mesh"
            yield near(label, works[name], works["Aligned"], share=0.15, unit="J", source=source)
        # After Petersson, the tail falls as 1/δ², so its work is the last load times the last δ.
        label, whole = f"{name}, damage: work with the tail", works[name] + V[-1] * deflection[-1]
        yield near(label, whole, _FRACTURE_WORK, share=0.15, unit="J", source="Gf × ligament")
    shares = ", ".join(f"{np.trapezoid(*x) / _FRACTURE_WORK:.2f}" for x in rotating.values())
    yield Note(
        "The rotating crack does not meet the 15 % on the work. On the four meshes it takes "
        f"{shares} times Gf × ligament. A wide crack that crosses the cells at an angle squeezes "
        "the concrete along itself, and only isotropic damage lets that stress fade."
    )


def _curve(mesh: TaggedMesh, law: Law) -> Array:
    x, y = mesh.points.T
    top, ends = np.flatnonzero(at(y, SIDE)), np.flatnonzero(at(abs(x), _HALF_SPAN) & at(y, 0))
    structure = Structure(
        mesh=mesh,
        degree=2,
        thickness=SIDE,
        regions=(Region(np.arange(len(mesh.cells)), law),),
        supports=(Support(ends, axis=1), Support(ends[:1], axis=0)),
        push=Push(top[at(abs(x[top]), abs(x[top]).min())], axis=1),
    )
    return load_and_deflection(solve(structure, limit=1.0))


def _grid(slope: float) -> TaggedMesh:
    """The notch is one cell wide. Above it, the columns of cells lean by `slope`."""
    half = np.r_[np.arange(_CELL / 2, _FINE, _CELL), np.linspace(_FINE + _CELL, _HALF_SPAN, 11)]
    xs, ys = np.r_[-half[::-1], half], np.arange(0, SIDE + _CELL / 2, _CELL)
    points = np.array([(x, y) for x in xs for y in ys])
    first = np.arange(len(points)).reshape(len(xs), -1)[:-1, :-1].ravel()
    cells = np.add.outer(first, [0, len(ys), len(ys) + 1, 1])
    x, y = points[cells].mean(axis=1).T
    cells = cells[(abs(x) > _CELL / 2) | (y > _NOTCH)]
    x, y = points.T
    x += slope * np.maximum(y - _NOTCH, 0) * np.clip((_HALF_SPAN - abs(x)) / 150, 0, 1)
    return TaggedMesh("quadrilateral", points, cells)


def _unstructured(cell_type: str) -> TaggedMesh:
    right = [
        (_CELL / 2, _NOTCH),
        (_CELL / 2, 0),
        (_FINE, 0),
        (_HALF_SPAN, 0),
        (_HALF_SPAN, SIDE),
        (_FINE, SIDE),
    ]
    outline = [*right, (0, SIDE), *((-x, y) for x, y in reversed(right))]
    with gmsh_model({"Mesh.RecombineAll": cell_type == "quadrilateral"}) as gmsh:
        geo = gmsh.model.geo
        corners = [geo.addPoint(x, y, 0, _CELL if abs(x) <= _FINE else 20) for x, y in outline]
        sides = [geo.addLine(a, b) for a, b in zip(corners, np.roll(corners, -1), strict=True)]
        geo.addPlaneSurface([geo.addCurveLoop(sides)])
        geo.synchronize()
        gmsh.model.mesh.generate(2)
        tags, points, _ = gmsh.model.mesh.getNodes()
        _, [cells], [nodes] = gmsh.model.mesh.getElements(2)
    places = (nodes - 1).astype(np.int64).reshape(len(cells), -1)
    return TaggedMesh(cell_type, points.reshape(-1, 3)[tags.argsort()], places)
