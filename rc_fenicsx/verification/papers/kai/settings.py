"""What the jump angle, the mesh and the step do to series A."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from ....members import Slab
from ....plots.chart import Level, Line, chart
from ....results.comparison import at_least, near
from ...specimens.slabs import series_a
from ...study import Finding, Lab, Note, Plot, Study, capacity
from .fit import TO_KAI, power_law

_PRESET_ANGLE = 10
_ANGLES = (5, _PRESET_ANGLE, 15)
_PAPER_SIZE = 25
_SIZES = (_PAPER_SIZE, 20, 100 / 6)
_PLATES = slice(1, None, 5)  # fc 30 and 1 %, under each plate


def _run(lab: Lab) -> Iterator[Finding]:
    yield from _crack_models(lab)
    yield from _concrete_strength(lab)
    yield from _meshes(lab)
    yield from _steps(lab)


def _crack_models(lab: Lab) -> Iterator[Finding]:
    cases = {"Rotating crack": series_a(crack_model="rotating")}
    for angle in _ANGLES:
        changed = series_a(crack_model="discontinuous", delta_theta=angle)
        cases[f"Δθ = {angle}°"] = series_a() if angle == _PRESET_ANGLE else changed
    specimens = [specimen for case in cases.values() for specimen in case]
    results = lab.analyse(specimen.slab for specimen in specimens)
    ratios = np.reshape(
        [capacity(r) / s.V_paper for r, s in zip(results, specimens, strict=True)], (len(cases), -1)
    )
    for label, row in zip(cases, ratios, strict=True):
        yield Note(
            f"{label}: over the paper's, mean {row.mean():.2f}, from {row.min():.2f} to "
            f"{row.max():.2f}."
        )
    gains = np.diff(ratios.mean(axis=1))
    source = "a crack held for longer carries more shear"
    yield at_least("Least gain from one angle to the next", float(gains.min()), 0, source=source)
    lines = [
        Line(
            [0, *_ANGLES],
            summary(ratios, axis=1).tolist(),
            label,
            dashed=label != "Mean",
            dots=True,
        )
        for label, summary in (("Mean", np.mean), ("Highest", np.max), ("Lowest", np.min))
    ]
    picture = chart("Δθ (degrees)", "V over the paper's", lines=lines, levels=[Level(1, "Paper")])
    yield Plot(picture, "The 15 slabs. The rotating crack stands at zero.")


def _concrete_strength(lab: Lab) -> Iterator[Finding]:
    """Two parts of the model grow more slowly than fc: the crack's shear stiffness, and Gf."""
    weak, strong = (specimen.slab for specimen in series_a()[5:8:2])
    cases: dict[str, Callable[[Slab], dict[str, Any]]] = {
        "the preset": lambda slab: {},
        "a shear retention of 0.02": lambda slab: {
            "crack_model": "discontinuous",
            "shear_retention": 0.02,
        },
        "Gf = fc / 160": lambda slab: {"Gf": slab.fc / 160},
    }
    for words, changes in cases.items():
        slabs = [slab.model_copy(update=changes(slab)) for slab in (weak, strong)]
        loads = [capacity(result) for result in lab.analyse(slabs)]
        (exponent,), _ = power_law(loads, [weak.fc, strong.fc])
        yield Note(
            f"The middle plate with {words}: {loads[0]:.0f} kN at fc {weak.fc:g} and "
            f"{loads[1]:.0f} kN at {strong.fc:g}, an exponent of {exponent:.2f}."
        )


def _meshes(lab: Lab) -> Iterator[Finding]:
    slabs = [specimen.slab for size in _SIZES for specimen in series_a(mesh_size=size)[_PLATES]]
    loads = np.reshape([capacity(result) for result in lab.analyse(slabs)], (len(_SIZES), -1))
    lines = []
    for slab, (coarse, *finer) in zip(slabs, loads.T.tolist(), strict=False):
        for size, V in zip(_SIZES[1:], finer, strict=True):
            label = f"{slab.name}, layers of {size:.3g} mm"
            yield near(label, V, coarse, share=TO_KAI, unit="kN", source="the paper's mesh")
        lines.append(Line(_SIZES, [coarse, *finer], slab.name, dots=True))
    picture = chart("Thickness of a layer (mm)", "V (kN)", lines=lines)
    yield Plot(picture, "The cells are twice as long as a layer is thick.")


def _steps(lab: Lab) -> Iterator[Finding]:
    """A crack jumps only between steps, so a longer step acts like a larger angle."""
    slabs = [specimen.slab for specimen in series_a()[_PLATES]]
    usual, short = lab.analyse(slabs), lab.analyse(slabs, step_scale=0.25)
    for slab, one, other in zip(slabs, usual, short, strict=True):
        label, source = f"{slab.name}, steps a quarter as long", "the usual steps"
        yield near(label, capacity(other), capacity(one), share=0.05, unit="kN", source=source)


STUDY = Study(
    title="Punching: jump angle, mesh and step",
    about="The slab paper does not give the angle Δθ at which its cracks jump. The preset kai uses "
    "10°, chosen on series A, so that series tests its trends but not its level.",
    run=_run,
)
