"""A rotating crack that remembers where the concrete first cracked."""

from dataclasses import dataclass, replace

import ufl

from .band import band_length
from .base import TINY_STRAIN, Expr, Point, Response, Site, Variables, nest, part, prefixed
from .crack_shear import CrackShear
from .cracks import RotatingCrack
from .tensors import choose, dot, dyad, spread, spread_moduli

# A crack of this width, in mm, has found its plane.
FORMED = 0.002
# Share of its secant below which the interlock's modulus in the iteration matrix does not fall.
LEAST_MODULUS = 0.1


@dataclass(frozen=True, kw_only=True)
class InterlockingCrack(RotatingCrack):
    """The stress of a `RotatingCrack`, plus `shear` on the plane of the point's first crack.

    The shear acts against the slip along that plane, and sees the plane's widest opening since
    the step in which it formed.

    A rotating crack alone resists slip only by cracking anew, which takes more cells and so more
    energy the finer the mesh is.
    """

    shear: CrackShear

    def history(self, dim: int) -> tuple[str, ...]:
        plane = [f"normal.{i}" for i in range(dim)]
        return (*super().history(dim), *plane, "opening", *prefixed("shear", self.shear.history))

    def respond(self, point: Point) -> Response:
        axes = range(point.dim)
        # A frozen band would pass to another axis when two principal strains change places.
        thawed = Variables({**point.old, **{f"{i}.crack_band": 0.0 for i in axes}})
        rotating = super().respond(replace(point, old=thawed))
        widest = list(rotating.outputs["crack_normal"])

        n = [point.old[f"normal.{i}"] for i in axes]  # zero until the crack has formed
        formed = ufl.gt(dot(n, n), 0.5)
        band = band_length(self.band, point.cell, choose(formed, n, [1.0] * point.dim))
        on_plane = [dot([point.strain[i, j] for j in axes], n) for i in axes]
        across = dot(on_plane, n)
        now, before = band * (across - self.concrete.cracking_strain), point.old["opening"]
        opens = ufl.gt(now, before)
        opening = ufl.variable(ufl.conditional(opens, now, before))

        slips = [2 * (on_plane[i] - across * n[i]) for i in axes]
        gamma = ufl.variable(ufl.sqrt(dot(slips, slips) + TINY_STRAIN**2))
        at = Site(
            old=part("shear", point.old),
            strain=opening / band,
            modulus=self.concrete.Ec / 2,
            band=band,
            crack_width=opening,
        )
        tau = self.shear.stress(gamma, at)
        secant, normal = tau / gamma, dyad(n, n)
        rows = [
            [2 * (x - n[i] * y) for x, y in zip(dyad(_unit(i, n), n), normal, strict=True)]
            for i in axes
        ]
        if point.floor is None:
            sliding = spread(rows, [slip / gamma for slip in slips])
            by_opening = ufl.conditional(opens, band * ufl.diff(tau, opening), 0)
            change = (ufl.diff(tau, gamma) - secant) * sliding + by_opening * ufl.as_vector(normal)
            tangent = spread_moduli(rows, {(i, i): secant for i in axes})
            tangent += ufl.outer(sliding, change)
        else:
            modulus = ufl.max_value(ufl.diff(tau, gamma), LEAST_MODULUS * secant)
            tangent = spread_moduli(rows, {(i, i): modulus for i in axes})

        forms = ufl.gt(rotating.outputs["crack_width"], FORMED)
        kept = choose(formed, n, choose(forms, widest, [0.0] * point.dim))
        return Response(
            stress=rotating.stress + spread(rows, [secant * slip for slip in slips]),
            tangent=rotating.tangent + tangent,
            history={
                **rotating.history,
                **{f"normal.{i}": kept[i] for i in axes},
                "opening": opening,
                **nest("shear", self.shear.update(gamma, at)),
            },
            outputs=rotating.outputs,
        )


def _unit(axis: int, like: list[Expr]) -> list[Expr]:
    return [float(axis == i) for i in range(len(like))]
