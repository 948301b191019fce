"""Any law along a path of strains, without a mesh."""

from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from ..base.arrays import Array
from ..base.atomic import write_atomically
from ..base.errors import InputError
from ..evaluate.law_numbers import number_warnings, warn
from ..evaluate.point import MaterialPoint
from ..evaluate.responses import require_continuum_law
from ..laws import Concrete, CrackShear, Law, RotatingCrack, ScalarLaw, Site, Softening
from ..laws.base import Variables
from ..laws.tensors import voigt_pairs
from ..plots.chart import Line, chart

_USUAL_EC = 30_000.0


@dataclass(frozen=True)
class PointPath:
    """What a law did at each step: the first index of every array."""

    law: Law | ScalarLaw
    strain: Array  # tensors or, for a scalar law, its argument
    stress: Array
    tangent: Array  # exact; for a continuum law in Voigt order, with engineering shear strains
    history: dict[str, Array] = field(repr=False)
    outputs: dict[str, Array] = field(repr=False)

    @property
    def work(self) -> float:
        """∫ σ dε by the trapezium rule: in MPa or, for a softening law, in N/mm."""
        mean = (self.stress[1:] + self.stress[:-1]) / 2
        return float((mean * np.diff(self.strain, axis=0)).sum())

    def plot(self) -> str:
        """Stress against strain, as SVG: a curve for each component whose strain changes."""
        if isinstance(self.law, Softening):
            x_label, strain = "Crack width (mm)", self.strain
        else:
            x_label, strain = "Strain (‰)", 1e3 * self.strain
        if strain.ndim == 1:
            lines = [Line(strain.tolist(), self.stress.tolist(), type(self.law).__name__)]
        else:
            lines = [
                Line(strain[:, i, j].tolist(), self.stress[:, i, j].tolist(), "xyz"[i] + "xyz"[j])
                for i, j in voigt_pairs(strain.shape[1])
                if np.ptp(strain[:, i, j])
            ]
        return str(chart(x_label, "Stress (MPa)", lines=lines))

    def save(self, path: str | PathLike[str]) -> None:
        """Write `plot` to an .svg file."""
        if Path(path).suffix.lower() != ".svg":
            raise InputError(f"{path}: the plot is SVG, so the name must end in .svg.")
        Path(path).parent.mkdir(parents=True, exist_ok=True)
        write_atomically(Path(path), self.plot())

    def _repr_svg_(self) -> str:
        return self.plot()


def drive(
    law: Law | ScalarLaw | Concrete,
    strains: ArrayLike,
    *,
    cell_size: float = 50.0,
    at: Site | None = None,
) -> PointPath:
    """Apply the strains in turn, committing each.

    A continuum law takes 2 × 2 or 3 × 3 tensors, or numbers for a 2D strain along x alone, in a
    cube of `cell_size`. A scalar law takes values of its argument, in the circumstances `at`.
    """
    if isinstance(law, Concrete):
        law = RotatingCrack(law)
    if not isinstance(law, Law | ScalarLaw):
        raise InputError(f"{type(law).__name__} is no law: expected a Law or a ScalarLaw.")
    warn(number_warnings([law], any_units=True))
    if not 0 < cell_size < np.inf:
        raise InputError(f"cell_size = {cell_size}: expected a length above zero.")
    path = np.array(strains, dtype=float)
    if not (path.ndim and path.size and np.isfinite(path).all()):
        raise InputError("The path must be a sequence of finite strains.")
    if isinstance(law, Law):
        if at is not None:
            raise InputError("`at` is for scalar laws; a continuum law makes its own.")
        path = _tensors(path)
        require_continuum_law(law, path.shape[1])
        point = MaterialPoint(law, cell_size * np.eye(path.shape[1]))
    elif path.ndim > 1:
        raise InputError(f"{type(law).__name__} takes one number for each step, not tensors.")
    else:
        point = MaterialPoint(law, at or usual_site(law, cell_size))

    answers = []
    for strain in path:
        answers.append(point(strain))
        point.commit()
    found = {name: np.array([answer[name] for answer in answers]) for name in answers[0]}
    return PointPath(
        law,
        path,
        found["stress"],
        found["tangent"],
        Variables((name, found["history"][:, i]) for i, name in enumerate(point.names)),
        {k.removeprefix("outputs."): x for k, x in found.items() if k.startswith("outputs.")},
    )


def _tensors(path: Array) -> Array:
    if path.ndim == 1:
        return path[:, None, None] * np.diag([1.0, 0.0])
    if path.shape[1:] not in ((2, 2), (3, 3)):
        raise InputError(f"Each strain has the shape {path.shape[1:]}; expected (2, 2) or (3, 3).")
    if not np.allclose(path, path.swapaxes(1, 2), rtol=0, atol=1e-9 * np.abs(path).max()):
        raise InputError("Each strain must be symmetric, with half of γ on either side.")
    return path


def usual_site(law: ScalarLaw, cell_size: float) -> Site:
    if isinstance(law, CrackShear):
        return Site(modulus=_USUAL_EC / 2, band=cell_size, strain=1e-3, crack_width=cell_size / 1e3)
    return Site(modulus=_USUAL_EC, band=cell_size, confinement=(0.0,))
