"""What must hold for any continuum law, tried at seeded random strains."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

import numpy as np

from ...base.arrays import Array
from ...evaluate.point import MaterialPoint
from ...laws import InterlockingCrack, Law, Rebar
from ...laws.tensors import voigt_pairs
from ...results.comparison import Check, at_least, at_most
from ...solver.forms.fields import tensors
from ..driver import drive

_SAMPLES = 40
_CELL = 50.0  # mm
_ELASTIC_STRAIN = 1e-7
_NUDGE = 1e-9


def continuum_checks(law: Law, dim: int) -> Iterator[Check]:
    random = np.random.default_rng(0)
    strains = [_cracking_strain(random, dim) for _ in range(_SAMPLES)]
    for check in (
        *_near_rest(law, dim),
        _rotation(law, strains, random),
        *_tangent_checks(law, strains, random),
        _cycles(law, strains[:8]),
    ):
        yield replace(check, label=f"{check.label}, {dim}D")


def _near_rest(law: Law, dim: int) -> Iterator[Check]:
    point, unit = MaterialPoint(law, _CELL * np.eye(dim)), _ELASTIC_STRAIN * np.eye(dim)
    rest = point(0 * unit)
    yield at_most("stress at rest", np.abs(rest["stress"]).max(), 1e-9, unit="MPa")
    equal = [point(unit), point(-unit)]
    yield at_most(
        "change of the tangent from rest to equal principal strains",
        np.max([_error(state["tangent"], rest["tangent"]) for state in equal]),
        0.01,
    )
    elastic = tensors(rest["tangent"][:, :dim].sum(axis=1) * _ELASTIC_STRAIN, dim)
    misses = [_error(equal[0]["stress"], elastic), _error(equal[1]["stress"], -elastic)]
    yield at_most("departure from elasticity at small equal strains", np.max(misses), 0.01)


def _rotation(law: Law, strains: list[Array], random: np.random.Generator) -> Check:
    errors = []
    for first, second in pairwise(strains):
        R, cell = _turn(random, len(first)), _CELL * np.eye(len(first))
        turned_law = (
            replace(law, direction=tuple(R @ law.direction)) if isinstance(law, Rebar) else law
        )
        plain, turned = MaterialPoint(law, cell), MaterialPoint(turned_law, R @ cell)
        for strain in (first, first + second / 4):
            expected = R @ plain(strain)["stress"] @ R.T
            errors.append(_error(turned(R @ strain @ R.T)["stress"], expected))
            plain.commit()
            turned.commit()
    return at_most("error of the stress when strain and cell are rotated", np.max(errors), 1e-6)


def _tangent_checks(law: Law, strains: list[Array], random: np.random.Generator) -> list[Check]:
    """No law differentiates its band, so one that keeps turning is also tried with a steady one."""
    error, *floored = _tangents(law, strains, random)
    if not isinstance(law, InterlockingCrack) or error.verdict == "pass":
        return [error, *floored]
    steady = next(_tangents(replace(law, band="volume"), strains, random))
    reason = (
        f"It is up to {error.result:.0%} of the elastic modulus, because the band's length turns "
        "with the crack and is not differentiated. That can slow Newton's method."
    )
    return [
        error.known(reason, "shown") if steady.verdict == "pass" else error,
        replace(steady, label=f"{steady.label} with a band that does not turn"),
        *floored,
    ]


def _tangents(law: Law, strains: list[Array], random: np.random.Generator) -> Iterator[Check]:
    """From cracked states, whose band lengths are fixed, under loading and unloading."""
    dim = len(strains[0])
    nudges = tensors(np.diag([1 if i == j else 0.5 for i, j in voigt_pairs(dim)]) * _NUDGE, dim)
    rows, columns = zip(*voigt_pairs(dim), strict=True)
    errors, skews, lowest = [], [], []
    for start in strains:
        point = MaterialPoint(law, _CELL * np.eye(dim))
        scale = np.abs(point(0 * start)["tangent"]).max()
        for _ in range(2):  # a crack's plane is known only from the step after it formed
            started = point(start).get("history", 0) != 0
            point.commit()
        for factor in (1.002, 0.7):
            strain = factor * start + _cracking_strain(random, dim) / 1e4
            state = point(strain)
            if np.any(started != (state.get("history", 0) != 0)):
                continue  # a band is being fixed, and its length is not differentiated
            changes = [point(strain + d)["stress"] - point(strain - d)["stress"] for d in nudges]
            differences = np.array(changes)[:, rows, columns].T / (2 * _NUDGE)
            errors.append(np.abs(differences - state["tangent"]).max() / scale)
            floored = state["floored_tangent"] / scale
            skews.append(np.abs(floored - floored.T).max())
            lowest.append(np.linalg.eigvalsh(floored)[0] if np.isfinite(floored).all() else np.nan)
    yield at_most("error of the tangent against finite differences", np.max(errors), 1e-5)
    yield at_most("asymmetry of the floored tangent", np.max(skews), 1e-9)
    yield at_least("lowest eigenvalue of the floored tangent", np.min(lowest), -1e-12)


def _cycles(law: Law, strains: list[Array]) -> Check:
    ramp = np.append(0, np.geomspace(1e-3, 1, 60))[:, None, None]
    shares = []
    for strain in strains:
        cycle = drive(law, np.concatenate([ramp, ramp[::-1]]) * strain, cell_size=_CELL)
        size = np.abs(cycle.stress).max() * np.abs(strain).max()
        shares.append(cycle.work / size if size else 0.0)
    return at_least("work of loading and unloading, over stress × strain", np.min(shares), -1e-4)


def _cracking_strain(random: np.random.Generator, dim: int) -> Array:
    """Cracked along one principal direction; crushed, elastic or cracked along the others."""
    others = random.choice([-1, -1, 1], dim - 1) * 10 ** random.uniform(-5, -2.2, dim - 1)
    R = _turn(random, dim)
    return R @ np.diag([10 ** random.uniform(-3.5, -2.2), *others]) @ R.T


def _turn(random: np.random.Generator, dim: int) -> Array:
    return np.linalg.qr(random.normal(size=(dim, dim)))[0].astype(float)


def _error(value: Array, expected: Array) -> float:
    return float(np.abs(value - expected).max() / max(np.abs(expected).max(), 1e-30))
