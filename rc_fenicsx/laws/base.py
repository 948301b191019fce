"""What a law is given and what it returns.

A law is a frozen dataclass whose fields are numbers (N, mm), UFL expressions or other laws. It
declares its history variables, scalars that start at zero, and never sees a mesh.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, ClassVar

import ufl

type Expr = Any  # a UFL expression or a number; UFL ships no usable types
type History = Mapping[str, Expr]

# Guards divisions by a strain; far below any strain that carries stress.
TINY_STRAIN = 1e-12
# Share of the secant below which no modulus of the iteration matrix falls.
TANGENT_FLOOR = 0.02


class Variables(dict[str, Any]):
    """History by name. Concrete's two largest strains also answer to their released names."""

    def __missing__(self, name: str) -> Any:
        owner, dot, last = name.rpartition(".")
        renamed = {"stretch": "tensile_strain", "squeeze": "compressive_strain"}.get(last)
        if (key := f"{owner}{dot}{renamed}") in self:
            return self[key]
        raise KeyError(name)


@dataclass(frozen=True, kw_only=True)
class Site:
    """The circumstances in which a scalar law is evaluated."""

    old: History = field(default_factory=dict)  # the law's own variables at the last step
    strain: Expr = 0.0  # along the law's direction; for crack shear, across the crack
    modulus: Expr = 0.0  # of the sound concrete: Ec, or G for crack shear
    band: Expr = 1.0  # length over which softening is smeared, mm
    lateral_strain: Expr = 0.0  # largest tensile strain across the direction, never negative
    crack_width: Expr = 0.0  # of the cracks along a strut, or of the crack being sheared, mm
    confinement: tuple[Expr, ...] = ()  # compressive stress in each direction across, MPa


class ScalarLaw(ABC):
    """One stress as a function of one strain or crack width. Its tangent is derived."""

    history: ClassVar[tuple[str, ...]] = ()

    @abstractmethod
    def stress(self, x: Expr, at: Site, /) -> Expr:
        """The stress in MPa."""

    def update(self, x: Expr, at: Site, /) -> History:
        """The new value of each declared history variable."""
        return {}


@dataclass(frozen=True, kw_only=True)
class Point:
    """A material point of a continuum."""

    strain: Expr  # 2 × 2 (plane stress) or 3 × 3
    old: History
    cell: Expr  # columns: a box's edges, or a simplex's corners as seen from the last of them
    floor: float | None = None  # None asks for the exact tangent, see `Response`

    @property
    def dim(self) -> int:
        return int(self.strain.ufl_shape[0])

    @property
    def length(self) -> Expr:
        """The side of the square or cube that the cell fills or, for a simplex, its like would."""
        axes = range(self.dim)
        edges = ufl.as_matrix([[self.cell[i, j] for j in axes] for i in axes])
        return abs(ufl.det(edges)) ** (1 / self.dim)


@dataclass(frozen=True, kw_only=True)
class Response:
    """A continuum law's answer, in Voigt order with engineering shear strains.

    With `Point.floor`, the tangent is symmetric and positive: each modulus is at least that
    share of its secant. It starts quasi-Newton iterations where the exact one stalls at a peak.
    """

    stress: Expr
    tangent: Expr
    history: History = field(default_factory=dict)
    outputs: Mapping[str, Expr] = field(default_factory=dict)  # scalars and vectors to plot


class Law(ABC):
    """A continuum law, for two and three dimensions alike."""

    def history(self, dim: int) -> tuple[str, ...]:
        """Names of the history variables."""
        return ()

    @abstractmethod
    def respond(self, point: Point) -> Response:
        """Stress, tangent and new history at the point's strain."""


def prefixed(prefix: str, names: Iterable[str]) -> tuple[str, ...]:
    """The names of a part's variables within the whole."""
    return tuple(f"{prefix}.{name}" for name in names)


def nest(prefix: str, history: History) -> dict[str, Expr]:
    """A part's history as the whole stores it."""
    return dict(zip(prefixed(prefix, history), history.values(), strict=True))


def part(prefix: str, history: History) -> dict[str, Expr]:
    """A part's own history, out of the whole's."""
    start = prefix + "."
    own = (name for name in history if name.startswith(start))
    return Variables((name.removeprefix(start), history[name]) for name in own)


def clamp(x: Expr, low: Expr, high: Expr) -> Expr:
    return ufl.min_value(ufl.max_value(x, low), high)


def largest_so_far(strain: Expr, so_far: Expr) -> Expr:
    """Never zero. A tie counts as unloading, so a point at rest has its secant stiffness."""
    so_far = ufl.max_value(so_far, TINY_STRAIN)
    return ufl.conditional(ufl.gt(strain, so_far), strain, so_far)


def floored(tangent: Expr, stress: Expr, strain: Expr, modulus: Expr, floor: float) -> Expr:
    """The tangent, but at least `floor` of the secant, and never quite zero."""
    secant = abs(stress) / (abs(strain) + TINY_STRAIN)
    return ufl.max_value(tangent, floor * clamp(secant, 1e-4 * modulus, modulus))
