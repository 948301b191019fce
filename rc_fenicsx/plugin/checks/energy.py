"""Whether a law spends its fracture energies, whatever the size of the cell."""

from collections.abc import Iterator
from dataclasses import replace
from numbers import Real

import numpy as np

from ...evaluate.law_numbers import parts_of
from ...laws import Compression, Concrete, Law, Rebar, Softening, TensionStiffening
from ...results.comparison import Check, at_most, near
from ..driver import PointPath, drive

_TAIL = np.geomspace(1e-4, 1e3, 1000)
_CELLS = (12.5, 50.0, 100.0)  # mm


def softening_energy(law: Softening) -> Iterator[Check]:
    if isinstance(law, TensionStiffening):
        return
    widths = law.Gf / law.ft * np.append(0, _TAIL)
    areas = [drive(law, widths, cell_size=size).work for size in _CELLS]
    label = f"area under the curve, the worst on cells of {_CELLS[0]:g} to {_CELLS[-1]:g} mm"
    yield near(label, _farthest(areas, law.Gf), law.Gf, share=0.01, unit="N/mm", source="Gf")


def crushing_energy(law: Compression) -> Iterator[Check]:
    """On cells far shorter than Gc / (fc eps0), near which every law has to snap back."""
    sizes = law.Gc / (law.fc * law.eps0) * np.array([1 / 64, 1 / 16, 1 / 8])
    spent = []
    for size in sizes:
        strains = law.eps0 * np.linspace(0, 1, 20), law.eps0 + law.Gc / (law.fc * size) * _TAIL
        spent.append(size * _past_the_peak(drive(law, np.concatenate(strains), cell_size=size)))
    yield _alike(spent, sizes)
    # Some authors count the whole area under the fall as Gc, and some half of it.
    share = near(
        "energy of crushing over Gc", _farthest(spent, law.Gc) / law.Gc, 1, share=0.05, source="Gc"
    )
    yield replace(share, low=0.45, tolerance="from half of Gc to the whole")


def continuum_energy(law: Law) -> Iterator[Check]:
    """One cell pulled apart, for concrete or any law with a field `Gf`; crushed, if it has `Gc`."""
    if isinstance(law, Rebar):
        return
    parts = [part for part in parts_of(law) if not isinstance(part, TensionStiffening)]
    Gf = next((part.Gf for part in parts if isinstance(getattr(part, "Gf", None), Real)), None)
    strains = np.append(0, np.geomspace(1e-6, 10, 1000))
    if Gf is not None:
        bounds = next((part.crack_spacing for part in parts if isinstance(part, Concrete)), None)
        sizes = np.clip(_CELLS, *bounds) if bounds else _CELLS
        spent = [size * drive(law, strains, cell_size=size).work for size in sizes]
        label = f"energy of cracking, the worst on cells of {sizes[0]:.3g} to {sizes[-1]:.3g} mm"
        if bounds:
            label += " (beyond the bounds of crack_spacing it depends on the cell)"
        yield near(label, _farthest(spent, Gf), Gf, share=0.05, unit="N/mm", source="Gf")
    if isinstance(getattr(law, "Gc", None), Real):  # a `Compression` has checks of its own
        paths = [drive(law, -strains, cell_size=size) for size in _CELLS[:2]]
        spent = [size * _past_the_peak(path) for size, path in zip(_CELLS, paths, strict=False)]
        yield _alike(spent, _CELLS[:2])


def _past_the_peak(path: PointPath) -> float:
    """The work of the fall, less that of a stress which is left for good."""
    strain, stress = (np.abs(x.reshape(len(x), -1)[:, 0]) for x in (path.strain, path.stress))
    peak = int(stress.argmax())
    excess = stress[peak:] - stress[-1]
    return float((excess[1:] + excess[:-1]) / 2 @ np.diff(strain[peak:]))


def _alike(spent: list[float], sizes: np.ndarray | tuple[float, ...]) -> Check:
    label = (
        "how far the energy of crushing depends on the cell, largest over least on cells of "
        f"{sizes[0]:.3g} to {sizes[-1]:.3g} mm"
    )
    return at_most(label, max(spent) / min(spent) if min(spent) > 0 else None, 1.1)


def _farthest(values: list[float], reference: float) -> float:
    return values[int(np.argmax(np.abs(np.array(values) - reference)))]
