"""The keys of a slab, and what the formulas make of them."""

import math
from typing import Literal

from ...base.errors import InputError
from ...models.rules import TensionSteel
from ...schema.keys import choice, quantity
from ...schema.member import (
    MAIN_RATIO,
    SECTION,
    SPAN,
    BaseMember,
    FormulaView,
)

_SLAB_RATIO = (MAIN_RATIO[0], 0.1)


class Slab(BaseMember):
    """A simply supported slab, loaded at its centre through a column or plate."""

    is_plate = True
    main_bar_keys = ({"rho_l"}, {"rho_x", "rho_y"})

    type: Literal["slab"] = choice("The kind of member.", default="slab")
    h: float = quantity("Thickness.", "mm", SECTION)
    d: float = quantity("Effective depth, the mean of both directions.", "mm", SECTION)
    rho_l: float | None = quantity(
        "Steel ratio each way.", "fraction", _SLAB_RATIO, default="from rho_x and rho_y"
    )
    rho_x: float | None = quantity(
        "Steel ratio along the span.", "fraction", _SLAB_RATIO, default="rho_l"
    )
    rho_y: float | None = quantity(
        "Steel ratio across the span.", "fraction", _SLAB_RATIO, default="rho_l"
    )
    column: Literal["rectangle", "circle"] = choice("Shape of the column or load plate.")
    c1: float = quantity("The column's side along the span, or its diameter.", "mm", (10, 50_000))
    c2: float | None = quantity(
        "A rectangular column's side across the span.", "mm", (10, 50_000), default="c1"
    )
    support: Literal["two_edges", "four_edges", "circle"] = choice("Shape of the support line.")
    span: float = quantity("Distance between the supports, or their diameter.", "mm", SPAN)
    width: float | None = quantity(
        "Width across the span; not with a circular support.", "mm", SPAN, default="span"
    )

    @property
    def ratios(self) -> tuple[float, float]:
        """Steel ratios along the span (x) and across it (y)."""
        return self.rho_x or self.rho_l or 0.0, self.rho_y or self.rho_l or 0.0

    @property
    def tension_steel(self) -> TensionSteel:
        return TensionSteel(self.d, sum(self.ratios) / 2)

    @property
    def proportions(self) -> dict[str, float]:
        return {"span/d": self.span / self.d, **super().proportions}

    def formula_view(self) -> FormulaView:
        view, (rho_x, rho_y) = super().formula_view(), self.ratios
        c2, width = self.c2 or self.c1, self.width or self.span
        view.inputs |= {
            "rho_l": rho_x if rho_x == rho_y else (rho_x * rho_y) ** 0.5,  # as the codes define it
            "rho_x": rho_x,
            "rho_y": rho_y,
            "column": self.column,
            "c2": c2,
            "support": self.support,
            "width": width,
            "clearance": min(self.span - self.c1, width - c2) / 2,
        }
        view.beyond_flexure = "membrane action"
        if self.support == "two_edges":
            view.unchecked = "one-way shear is not checked; check the slab as a beam too"
        return view

    def _check(self) -> None:
        super()._check()
        self._check_depth(d=self.d, h=self.h)
        if not all(self.ratios):
            message = "rho_l is missing: give the steel ratio as rho_l, or as rho_x and rho_y."
            raise InputError(message, key="rho_l")
        if self.rho_l and self.rho_x and self.rho_y:
            raise self._refuse("rho_l", "it has no effect beside rho_x and rho_y. Leave it out.")
        if self.column == "circle" and self.c2 is not None:
            raise self._refuse("c2", "a circular column has only its diameter c1. Leave c2 out.")
        if self.support == "circle" and self.width is not None:
            why = "a circular support has only its diameter, span. Leave width out."
            raise self._refuse("width", why)
        self._check_column_fits()
        self._check_shear_forces(area=4 * (max(self.c1, self.c2 or 0) + self.d) * self.d)

    def _check_column_fits(self) -> None:
        c2, width = self.c2 or self.c1, self.width or self.span
        if self.c1 >= self.span:
            raise self._refuse("c1", f"expected less than span = {self.span:g} mm.")
        if c2 >= width:
            why = f"expected less than the slab's width, {width:g} mm."
            raise self._refuse("c2" if self.c2 else "c1", why)
        in_a_ring = self.support == "circle" and self.column == "rectangle"
        if in_a_ring and math.hypot(self.c1, c2) >= self.span:
            why = f"expected the column's diagonal to be less than span = {self.span:g} mm."
            raise self._refuse("c1", why)
