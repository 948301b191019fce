"""The member kinds and their keys."""

import math
from typing import Literal

from ..errors import InputError
from .common import (
    AREA,
    DETAIL,
    MAIN_RATIO,
    MODULUS,
    SECTION,
    SPAN,
    BaseMember,
    axial_force,
    web_ratio,
    web_strength,
)
from .keys import Flag, choice, field, quantity
from .layers import Layer, Layers
from .model_key import note_origin

_PLATE_DEFAULT = "0.3 d, at most a/2"
_SLAB_RATIO = (MAIN_RATIO[0], 0.1)
_MOST_STEEL = 0.25  # of the concrete's area
_UNUSED_BY_METHOD = {
    "fiber": ("crack_model", "delta_theta", "band"),
    "solid": ("crushed_shear_retention",),
}


class Beam(BaseMember):
    """A simply supported rectangular beam under one load or two symmetric ones."""

    type: Literal["beam"] = choice("The kind of member.", default="beam")
    b: float = quantity("Width.", "mm", SECTION)
    h: float = quantity("Overall depth.", "mm", SECTION)
    d: float = quantity("Effective depth, from the top face to the main bars.", "mm", SECTION)
    a: float = quantity("Shear span, from centre of support to centre of load.", "mm", SPAN)
    rho_l: float | None = quantity(
        "Ratio of the main bars, As / (b d).", "fraction", MAIN_RATIO, default="from As"
    )
    As: float | None = quantity("Area of the main bars.", "mm²", AREA, default="from rho_l")
    loading: Literal["three_point", "four_point"] = choice(
        "One load at mid-span, or two symmetric loads.", default="three_point"
    )
    load_plate: float = quantity(
        "Length of a load plate along the span.", "mm", DETAIL, default=_PLATE_DEFAULT
    )
    support_plate: float = quantity(
        "Length of a support plate along the span.", "mm", DETAIL, default=_PLATE_DEFAULT
    )
    As_top: float = quantity(
        "Area of the top bars, at depth h − d.", "mm²", AREA, default=0.0, or_zero=True
    )
    rho_v: float = web_ratio("Stirrup ratio, Av / (b s).")
    fyv: float | None = web_strength("Yield strength of the stirrups.", "rho_v")
    Esv: float | None = quantity("Young's modulus of the stirrups.", "MPa", MODULUS, default="Es")
    rho_h: float = web_ratio("Ratio of horizontal web bars, Ah / (b s).")
    fyh: float | None = web_strength("Yield strength of the horizontal web bars.", "rho_h")
    layers: tuple[Layer, ...] = field("Further bars: depth, area and fy of each.", Layers(), ())
    N: float = axial_force()
    method: Literal["plane_stress", "solid"] = choice(
        "A 2D or a 3D analysis.", default="plane_stress"
    )

    @property
    def main_area(self) -> float:
        """Area of the main bars, from whichever of `As` and `rho_l` was given."""
        return self.As if self.As is not None else (self.rho_l or 0.0) * self.b * self.d

    @property
    def bars(self) -> tuple[Layer, ...]:
        """Every longitudinal layer, the main bars first. Top bars have the main bars' cover."""
        own = [(self.d, self.main_area), (self.h - self.d, self.As_top)]
        made = [Layer.model_construct(depth=at, area=area, fy=self.fy) for at, area in own if area]
        return (*made, *self.layers)

    def _check(self) -> None:
        super()._check()
        note_origin(self)
        self._check_depth(d=self.d, h=self.h, least=0.5 if self.As_top else 0.25)
        if self.a < 0.1 * self.d:
            raise self._refuse("a", f"expected at least 0.1 d = {0.1 * self.d:g} mm.")
        steel = self._check_bars()
        self._check_plates()
        self._check_web_steel("rho_v", "fyv", "Esv")
        self._check_web_steel("rho_h", "fyh")
        self._check_shear_forces(area=self.b * self.h)
        self._check_axial_force(self.N, concrete=self.b * self.h, steel=steel)

    def _check_bars(self) -> float:
        if self.As is None and self.rho_l is None:
            message = "rho_l is missing: give the main bars as rho_l (a fraction) or As (mm²)."
            raise InputError(message, key="rho_l")
        if self.As is not None and self.rho_l is not None:
            raise self._refuse("As", f"rho_l = {self.rho_l:g} is given too. Give only one of them.")
        low, high = (ratio * self.b * self.d for ratio in MAIN_RATIO)
        if self.As is not None and not low <= self.As <= high:
            raise self._refuse("As", f"expected {low:.6g} to {high:.6g} mm² in this section.")
        steel, most = self.main_area + self.As_top, _MOST_STEEL * self.b * self.h
        if steel > most:
            raise self._refuse("As_top", f"expected at most {most:.6g} mm² of bars in all.")
        for number, layer in enumerate(self.layers, start=1):
            steel += layer.area
            if layer.depth >= self.h:
                why = f"depth = {layer.depth:g}: expected less than h = {self.h:g} mm."
            elif steel > most:
                why = f"area = {layer.area:g}: expected at most {most:.6g} mm² of bars in all."
            else:
                continue
            raise InputError(f"layers, layer {number}: {why}", key="layers")
        return steel

    def _check_plates(self) -> None:
        plates = ("load_plate", "support_plate")
        for key in plates:
            if getattr(self, key) is None:
                self._fill(key, round(min(0.3 * self.d, self.a / 2), 3))
        if self.load_plate + self.support_plate > 2 * self.a * (1 + 1e-12):
            wider, other = sorted(plates, key=lambda key: -getattr(self, key))
            raise self._refuse(
                wider,
                f"the plates would overlap in a shear span of a = {self.a:g} mm. With {other} = "
                f"{getattr(self, other):g}, expected at most {2 * self.a:g} mm together.",
            )


class Slab(BaseMember):
    """A simply supported slab, loaded at its centre through a column or plate."""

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

    def _check(self) -> None:
        super()._check()
        note_origin(self)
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


class Column(BaseMember):
    """A solid rectangular cantilever with a lateral load at its top."""

    type: Literal["column"] = choice("The kind of member.", default="column")
    b: float = quantity("Width, across the load.", "mm", SECTION)
    h: float = quantity("Overall depth, along the load.", "mm", SECTION)
    d: float = quantity("Effective depth.", "mm", SECTION)
    length: float = quantity("Height from the base to the load.", "mm", SPAN)
    rho_l: float = quantity("Ratio of the bars of one face, As / (b d).", "fraction", MAIN_RATIO)
    rho_v: float = web_ratio("Hoop ratio, Av / (b s).")
    fyv: float | None = web_strength("Yield strength of the hoops.", "rho_v")
    N: float = axial_force()
    cutoff_height: float | None = quantity(
        "Height above the base at which some bars end.", "mm", SPAN, default="no cut-off"
    )
    cutoff_fraction: float | None = quantity(
        "Share of the bars that end there.", "fraction", (0, 1), default="0.5 with a cutoff_height"
    )

    def _check(self) -> None:
        super()._check()
        note_origin(self)
        self._check_depth(d=self.d, h=self.h, least=0.5)
        self._check_web_steel("rho_v", "fyv")
        if self.cutoff_height is None:
            if self.cutoff_fraction:
                why = "it has no effect without cutoff_height. Give that too, or leave this out."
                raise self._refuse("cutoff_fraction", why)
        elif self.cutoff_height >= self.length:
            raise self._refuse("cutoff_height", f"expected less than length = {self.length:g} mm.")
        elif self.cutoff_fraction is None:
            self._fill("cutoff_fraction", 0.5)
        elif self.cutoff_fraction == 1:
            raise self._refuse("cutoff_fraction", "expected less than 1: some bars must go on.")
        self._check_shear_forces(area=self.b * self.h)
        steel = 2 * self.rho_l * self.b * self.d
        self._check_axial_force(self.N, concrete=self.b * self.h, steel=steel)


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
    second_order: bool = field("Whether loads act on the deflected axis.", Flag(), False)
    method: Literal["fiber", "solid"] = choice("A fiber beam or a 3D analysis.", default="fiber")
    crushed_shear_retention: float | None = quantity(
        "Shear modulus of a crushed fiber over the elastic one.",
        "fraction",
        (0, 1),
        default="0.001; only with method = fiber",
    )

    def _check(self) -> None:
        super()._check()
        note_origin(self)
        if self.t >= (half := min(self.b, self.h) / 2):
            raise self._refuse("t", f"expected less than {half:g} mm, or nothing is hollow.")
        if self.cover >= self.t:
            why = f"expected less than t = {self.t:g} mm, since the bars lie inside the wall."
            raise self._refuse("cover", why)
        area = 2 * self.t * (self.b + self.h - 2 * self.t)
        if self.bar_area > (most := _MOST_STEEL * area / 4):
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


Member = Beam | Slab | Column | HollowColumn

KINDS: dict[str, type[Member]] = {
    "beam": Beam,
    "slab": Slab,
    "column": Column,
    "hollow_column": HollowColumn,
}
