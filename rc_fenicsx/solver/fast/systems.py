"""The choice between a band in C and MUMPS."""

from typing import Any, Protocol

from ...base.runtime import require_dolfinx
from .band import BandSystem, Indices
from .domain import Domain
from .ordering import narrowest_bands
from .regions import ActiveRegions

# Up to this many unknowns, and this `Band.work` for each, the band's factor beats that of MUMPS.
SMALL_SYSTEM, NARROW_BAND = 40_000, 350_000


class System(Protocol):
    def operations(self) -> dict[str, Any]:
        """The iteration's `forces`, `factorise` and `substitute`, see `c/loops.h`."""

    def hold(self, dofs: Indices) -> None: ...

    def close(self) -> None: ...


def system_for(domain: Domain, regions: ActiveRegions) -> System:
    if not domain.parallel and domain.size <= SMALL_SYSTEM:
        bands = narrowest_bands(domain)
        if sum(band.work for band in bands) <= NARROW_BAND * domain.size:
            return BandSystem(domain.loops, regions.points, bands)
    require_dolfinx()
    from .assembled import AssembledSystem

    return AssembledSystem(domain, regions)
