"""A thin-walled reinforced section, open or with one closed cell."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from ..base.arrays import Array
from ..base.errors import InputError, NotConverged
from ..evaluate.law_numbers import warn
from ..schema.keys import likely_meaning
from ..schema.member import AREA, SECTION
from .checks import require_finite, require_positive
from .equilibrium import Equilibrium, Loading
from .materials import Materials, material_warnings
from .outline import Bar, Fibers, Wall, cut_into_fibers
from .path import trace
from .response import FiberModel
from .state import SectionState

FIBERS = 174


def unit_moment(angle: float) -> Array:
    """The forces (N, My, Mz) of a unit moment that compresses the side `angle` degrees from y."""
    return np.array([0.0, -math.sin(math.radians(angle)), math.cos(math.radians(angle))])


@dataclass(frozen=True)
class MomentCurvature:
    """Moment (N·mm) and curvature (1/mm) in the plane of loading, and the state at each point."""

    curvature: Array
    moment: Array
    states: list[SectionState]
    message: str = ""  # why the curve ends early, if it does

    @property
    def peak(self) -> SectionState:
        """The state at the largest moment."""
        return self.states[int(self.moment.argmax())]


class Section:
    """Walls cut into about `fibers` fibers along their centre line, and bars within them.

    Softening is smeared over the length `band`, by default half the section's larger side.
    """

    def __init__(
        self,
        walls: Sequence[Wall],
        bars: Sequence[Bar],
        materials: Materials,
        *,
        fibers: int = FIBERS,
        band: float | None = None,
    ) -> None:
        if band is not None:
            require_positive(band=band)
        self._fibers = cut_into_fibers(walls, fibers)
        warn([*_unit_slips(self._fibers, bars, band), *material_warnings(materials)])
        self._model = FiberModel(self._fibers, bars, materials, band)

    @property
    def centroid(self) -> tuple[float, float]:
        """(y, z) of the walls alone, where the forces act."""
        return float(self._model.centroid[0]), float(self._model.centroid[1])

    @property
    def fibers(self) -> Array:
        """The start and the end (y, z) of each concrete fiber, of shape (fibers, 2, 2)."""
        return np.stack([self._fibers.start, self._fibers.end], axis=1)

    def at(
        self, *, strain: float = 0.0, curvature_y: float = 0.0, curvature_z: float = 0.0
    ) -> SectionState:
        """The state on first loading to ε = strain + z curvature_y − y curvature_z."""
        require_finite(strain=strain, curvature_y=curvature_y, curvature_z=curvature_z)
        strains = np.array([[strain, curvature_y, curvature_z]], dtype=float)
        return SectionState(self._model.respond(strains, self._model.unstrained(1)))

    def under(self, *, N: float = 0.0, My: float = 0.0, Mz: float = 0.0) -> SectionState:
        """The state under N and then both moments, raised together. Too much is an InputError."""
        require_finite(N=N, My=My, Mz=Mz)
        moment = math.hypot(My, Mz)
        loading = _loading(N, unit_moment(math.degrees(math.atan2(-My, Mz))))
        largest, last = 0.0, None
        with suppress(NotConverged):
            for solution in trace(self._model, loading):
                if solution.load >= moment:
                    before = (last or solution).response
                    equilibrium = Equilibrium(self._model, loading)
                    found = equilibrium.solve(before.strains, moment, before.history)
                    if found is None:
                        raise InputError(f"No equilibrium was found under {moment:.4g} N·mm.")
                    return SectionState(found.response)
                largest, last = max(largest, solution.load), solution
        if last is None:
            raise _too_much_axial_force(N)
        raise InputError(
            f"The section cannot carry a moment of {moment:.4g} N·mm in this direction: with "
            f"N = {N:.4g} N the largest found was {largest:.4g} N·mm."
        )

    def moment_curvature(self, *, angle: float, N: float = 0.0) -> MomentCurvature:
        """Hold N and bend the section past its peak. The moment keeps its direction: it compresses
        the side that lies `angle` degrees from y towards z."""
        require_finite(angle=angle, N=N)
        direction, responses, message = unit_moment(angle), [], ""
        try:
            for solution in trace(self._model, _loading(N, direction)):
                responses.append(solution.response)
        except NotConverged as error:
            if not responses:
                raise _too_much_axial_force(N) from error
            message = str(error)
        return MomentCurvature(
            np.array([response.strains[0] @ direction for response in responses]),
            np.array([response.forces[0] @ direction for response in responses]),
            [SectionState(response) for response in responses],
            message,
        )


def _unit_slips(fibers: Fibers, bars: Sequence[Bar], band: float | None) -> Iterator[str]:
    """A whole section in metres is refused. A thin wall or a tiny bar may be meant."""
    size = float(np.ptp([fibers.start, fibers.end], axis=(0, 1)).max())
    if size < SECTION[0]:
        raise InputError(
            f"The section is {size:g} mm across; expected at least {SECTION[0]:g} mm. If it is in "
            "metres, give lengths in mm and areas in mm²."
        )
    lengths = {"thickness": float(fibers.thickness.min()), "band": band or size}
    for key, length in lengths.items():
        if length < min(1.0, size / 200) and (hint := likely_meaning(length, "mm", 15, size)):
            yield f"{key} = {length:g} is very little for a section of {size:g} mm.{hint}"
    for area in {bar.area for bar in bars}:
        if area < AREA[0] and (hint := likely_meaning(area, "mm²", *AREA)):
            yield f"area = {area:g} is very little for a bar.{hint}"


def _loading(N: float, direction: Array) -> Loading:
    return Loading(held=np.array([[N, 0.0, 0.0]]), pattern=direction[None])


def _too_much_axial_force(N: float) -> InputError:
    return InputError(f"N = {N:.6g} N: the section cannot carry this axial force alone.", key="N")
