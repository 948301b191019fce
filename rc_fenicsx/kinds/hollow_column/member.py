"""The keys of a hollow column, and what the formulas make of them."""

from typing import Literal

from ...formulas import jsce_torsion
from ...schema.keys import choice, flag, quantity
from ...schema.member import (
    AREA,
    DETAIL,
    MOST_STEEL,
    SECTION,
    SPAN,
    BaseMember,
    FormulaView,
    axial_force,
)

_UNUSED_BY_METHOD = {
    "fiber": ("crack_model", "delta_theta", "band"),
    "solid": ("crushed_shear_retention",),
}


class HollowColumn(BaseMember):
    """A thin-walled box cantilever with a bar in each corner and a skew load at its top."""

    type: Literal["hollow_column"] = choice("The kind of member.", default="hollow_column")
    b: float = quantity("Outer width.", "mm", SECTION)
    h: float = quantity("Outer depth.", "mm", SECTION)
    t: float = quantity("Wall thickness.", "mm", DETAIL)
    length: float = quantity("Height from the base to the load.", "mm", SPAN)
    bar_area: float = quantity("Area of one corner bar.", "mm²", AREA)
    cover: float = quantity("Distance from the outer faces to a bar's centre.", "mm", DETAIL)
    angle: float = quantity("Direction of the load: 0 along h, 90 along b.", "degrees", (-360, 360))
    N: float = axial_force()
    second_order: bool = flag("Whether loads act on the deflected axis.")
    method: Literal["fiber", "solid"] = choice("A fiber beam or a 3D analysis.", default="fiber")
    crushed_shear_retention: float | None = quantity(
        "Shear modulus of a crushed fiber over the elastic one.",
        "fraction",
        (0, 1),
        default="0.001; only with method = fiber",
    )

    @property
    def proportions(self) -> dict[str, float]:
        return {"angle, °": self.angle, "length, mm": self.length, **super().proportions}

    def formula_view(self) -> FormulaView:
        view = super().formula_view()
        del view.inputs["crushed_shear_retention"]
        view.inputs["second_order"], view.bends_only = self.second_order, True
        view.unchecked = "shear and the induced torsion of a hollow column are not checked"
        if self.second_order and self.N:
            view.flexure_omits = ("it is a first-order value",)
        return view

    def _check(self) -> None:
        super()._check()
        if self.t >= (half := min(self.b, self.h) / 2):
            raise self._refuse("t", f"expected less than {half:g} mm, or nothing is hollow.")
        if self.cover >= self.t:
            why = f"expected less than t = {self.t:g} mm, since the bars lie inside the wall."
            raise self._refuse("cover", why)
        area = 2 * self.t * (self.b + self.h - 2 * self.t)
        if self.bar_area > (most := MOST_STEEL * area / 4):
            raise self._refuse("bar_area", f"expected at most {most:.6g} mm² in this section.")
        self._check_method()
        self._check_shear_forces(area=area)
        self._check_axial_force(self.N, concrete=area, steel=4 * self.bar_area)

    def _check_method(self) -> None:
        for key in _UNUSED_BY_METHOD[self.method]:
            if getattr(self, key) is not None:
                raise self._refuse(key, f"it has no effect with method = {self.method}.")
        if self.method == "solid" and self.second_order:
            raise self._refuse("second_order", "the solid is first-order. Use method = fiber.")


def torsion_capacity(column: HollowColumn) -> float:
    """In kN·m, without torsion steel."""
    keys = column.model_dump(include={"b", "h", "t", "fc", "ft"})
    return jsce_torsion(**keys).nominal / 1e6
