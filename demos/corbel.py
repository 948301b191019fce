"""A new kind of member from outside the package: a corbel on a rigid column.

rc-fenicsx run demos/corbel.toml --plugin demos/corbel.py
rc-fenicsx batch demos/corbels.csv --plugin demos/corbel.py --out out/corbels
"""

from typing import Literal

import numpy as np

from rc_fenicsx import InputError, laws, plugin
from rc_fenicsx.formulas import register_formula
from rc_fenicsx.kinds import (
    BaseMember,
    Drawing,
    Figure,
    Kind,
    Report,
    choice,
    quantity,
    register_kind,
)
from rc_fenicsx.models import Model


class Corbel(BaseMember):
    """A rectangular bracket with a tie along its top."""

    type: Literal["corbel"] = choice("The kind of member.", default="corbel")
    b: float = quantity("Width.", "mm", (50, 2000))
    h: float = quantity("Depth at the column.", "mm", (100, 3000))
    d: float = quantity("Height of the tie above the soffit.", "mm", (80, 3000))
    a: float = quantity("Distance from the column's face to the load.", "mm", (50, 3000))
    As: float = quantity("Area of the tie.", "mm²", (10, 1e5))

    def model_post_init(self, context: object) -> None:
        if not 0.75 * self.h <= self.d <= 0.95 * self.h:
            raise InputError(f"d = {self.d:g}: expected 0.75 h to 0.95 h.", key="d")


def build_case(corbel: Corbel, model: Model) -> plugin.Case:
    """The tie is smeared over the top row of cells, which is centred on it."""
    h, a, cover = corbel.h, corbel.a, corbel.h - corbel.d
    size = corbel.mesh_size or h / 12
    x = np.linspace(0, 1.5 * a, 6 * max(round(a / size / 4), 1) + 1)
    y = np.append(np.linspace(0, h - 2 * cover, max(round(h / size), 2)), [h, h + cover])
    grid = np.arange(len(x) * len(y)).reshape(len(x), len(y))
    cells = np.stack([grid[:-1, :-1], grid[1:, :-1], grid[1:, 1:], grid[:-1, 1:]], -1).reshape(
        -1, 4
    )
    points = np.stack(np.meshgrid(x, y, indexing="ij"), -1).reshape(-1, 2)
    centres = points[cells].mean(axis=1)
    kept = (centres[:, 1] < h) | (abs(centres[:, 0] - a) < a / 4)  # the top row is the plate
    used, cells = np.unique(cells[kept], return_inverse=True)
    points, level = points[used], centres[kept, 1]
    groups = {"concrete": level < h, "plate": level > h, "tie": np.isclose(level, corbel.d)}
    nodes = {"column": points[:, 0] == 0, "load": np.isclose(points, [a, h + cover]).all(axis=1)}
    named = ({name: np.flatnonzero(x) for name, x in masks.items()} for masks in (groups, nodes))
    tie = laws.Rebar(model.steel(corbel.Es, corbel.fy), corbel.As / (2 * cover * corbel.b), (1, 0))
    structure = plugin.Structure(
        mesh=plugin.TaggedMesh("quadrilateral", points, cells.reshape(-1, 4), *named),
        thickness=corbel.b,
        regions=(
            plugin.Region("concrete", model.concrete(corbel)),
            plugin.Region("plate", laws.Elastic(200_000, 0.3)),
            plugin.Region("tie", tie, name="tie"),
        ),
        supports=(plugin.Support("column", axis=0), plugin.Support("column", axis=1)),
        push=plugin.Push("load", axis=1),
    )
    return plugin.Case(structure=structure, limit=a / 20, settings={"mesh_size": size})


def drawing(corbel: Corbel) -> Figure:
    h, a, d = corbel.h, corbel.a, corbel.d
    sheet = Drawing(0, 0, 1.5 * a, h)
    sheet.rectangle(0, 0, 1.5 * a, h)
    sheet.line((0, d), (1.5 * a, d), stroke_width=3)
    sheet.arrow((a, h), (0, -1), "V")
    sheet.dimension((0, 0), (a, 0), f"a = {a:g}")
    sheet.dimension((0, 0), (0, h), f"h = {h:g}", offset=-20)
    return Figure("drawing", "Elevation", sheet.svg("Corbel"), "Lengths in mm.", wide=True)


register_kind(
    Kind(
        member=Corbel,
        case=build_case,
        example={"b": 300, "h": 500, "d": 450, "a": 300, "As": 800, "fc": 30, "fy": 500},
        report=Report(meaning=lambda V: "the load on the plate", drawing=drawing),
    )
)


@register_formula(kinds="corbel", source="Equilibrium of a strut and a yielding tie")
def strut_and_tie(*, b: float, d: float, a: float, As: float, fc: float, fy: float) -> float:
    tie = As * fy
    return tie * max(d - tie / (2 * 0.85 * fc * b), 0) / a
