"""A new kind of member from outside the package: a corbel on a rigid column.

rc-fenicsx run demos/corbel.toml --plugin demos/corbel.py
rc-fenicsx batch demos/corbels.csv --plugin demos/corbel.py --out out/corbels
"""

from typing import Literal

import numpy as np

from rc_fenicsx import kinds, laws, plugin
from rc_fenicsx.formulas import register_formula
from rc_fenicsx.models import Model


class Corbel(kinds.BaseMember):
    """A rectangular bracket with a tie along its top."""

    type: Literal["corbel"] = kinds.choice("The kind of member.", default="corbel")
    b: float = kinds.quantity("Width.", "mm", (50, 2000))
    h: float = kinds.quantity("Depth at the column.", "mm", (100, 3000))
    d: float = kinds.quantity("Height of the tie above the soffit.", "mm", (80, 3000))
    a: float = kinds.quantity("Distance from the column's face to the load.", "mm", (50, 3000))
    As: float = kinds.quantity("Area of the tie.", "mm²", (10, 1e5))

    def check_keys(self) -> None:
        if not 0.75 * self.h <= self.d <= 0.95 * self.h:
            raise kinds.refusal("d", self.d, "expected 0.75 h to 0.95 h.")
        if self.a > self.d:
            raise kinds.refusal("a", self.a, "expected at most d; a longer one is a beam.")


def mesh(corbel: Corbel, size: float) -> plugin.TaggedMesh:
    """A grid whose top row of concrete is centred on the tie, with a steel plate above it."""
    h, a, cover = corbel.h, corbel.a, corbel.h - corbel.d
    xs = np.linspace(0, 1.5 * a, 6 * max(round(a / size / 4), 1) + 1)
    ys = [*np.linspace(0, h - 2 * cover, max(round(h / size), 2)), h, h + cover]
    points = np.array([(x, y) for y in ys for x in xs])
    grid = np.arange(len(points)).reshape(len(ys), len(xs))
    cells = np.dstack([grid[:-1, :-1], grid[:-1, 1:], grid[1:, 1:], grid[1:, :-1]]).reshape(-1, 4)
    x, y = points[cells].mean(axis=1).T
    kept = (y < h) | (abs(x - a) < a / 4)  # of the highest row, only the plate
    used, cells = np.unique(cells[kept], return_inverse=True)
    points, y = points[used], y[kept]
    of_cells = {"concrete": y < h, "plate": y > h, "tie": np.isclose(y, corbel.d)}
    of_nodes = {"column": points[:, 0] == 0, "load": np.isclose(points, [a, ys[-1]]).all(axis=1)}
    groups = [{name: np.flatnonzero(x[name]) for name in x} for x in (of_cells, of_nodes)]
    return plugin.TaggedMesh("quadrilateral", points, cells.reshape(-1, 4), *groups)


def build_case(corbel: Corbel, model: Model) -> plugin.Case:
    size = corbel.mesh_size or corbel.h / 12
    ratio = corbel.As / (2 * (corbel.h - corbel.d) * corbel.b)  # in the tie's row of cells
    tie = laws.Rebar(model.bare_bars(corbel, fy=corbel.fy), ratio, (1, 0))
    structure = plugin.Structure(
        mesh=mesh(corbel, size),
        thickness=corbel.b,
        regions=(
            plugin.Region("concrete", model.concrete(corbel)),
            plugin.Region("plate", laws.Elastic(200_000, 0.3)),
            plugin.Region("tie", tie, name="tie"),
        ),
        supports=(plugin.Support("column", axis=0), plugin.Support("column", axis=1)),
        push=plugin.Push("load", axis=1),
    )
    settings = model.settings(corbel) | {"mesh_size": size}
    return plugin.Case(structure=structure, limit=corbel.a / 20, settings=settings)


def drawing(corbel: Corbel) -> kinds.Figure:
    h, a, d = corbel.h, corbel.a, corbel.d
    sheet = kinds.Drawing(-h / 4, 0, 1.5 * a, h)
    sheet.rectangle(-h / 4, 0, 0, h, fill="grey")  # the column
    sheet.rectangle(0, 0, 1.5 * a, h)
    sheet.line((0, d), (1.5 * a, d), stroke_width=3)
    sheet.arrow((a, h), (0, -1), "V")
    sheet.dimension((0, 0), (a, 0), f"a = {a:g}")
    sheet.dimension((1.5 * a, 0), (1.5 * a, h), f"h = {h:g}")
    return kinds.Figure("drawing", "Elevation", sheet.svg("Corbel"), "Lengths in mm.", wide=True)


KIND = kinds.Kind(
    member=Corbel,
    case=build_case,
    example={"b": 300, "h": 500, "d": 450, "a": 300, "As": 800, "fc": 30, "fy": 500},
    report=kinds.Report(meaning=lambda V: "the load on the plate", drawing=drawing),
)
kinds.register_kind(KIND)


@register_formula(kinds="corbel", title="Strut and tie", source="Equilibrium with a yielding tie")
def strut_and_tie(*, b: float, d: float, a: float, As: float, fc: float, fy: float) -> float:
    tie = As * fy
    return tie * max(d - tie / (2 * 0.85 * fc * b), 0) / a
