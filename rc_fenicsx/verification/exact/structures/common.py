"""What the studies of structures share. In N and mm."""

import math
from typing import Any

import numpy as np

from ....base.arrays import Array
from ....cases.case import Case
from ....cases.run import run_case
from ....laws import Compression, Concrete, ElasticPlasticSteel, LinearSoftening, ModelCodeBond
from ....laws import ParabolicCompression as Parabola
from ....results.fields import Snapshot
from ....results.result import Result
from ....solver.structure import Structure

EC, ES, FT, FY = 30_000.0, 200_000.0, 3.0, 500.0
STEEL, BOND = ElasticPlasticSteel(ES, FY), ModelCodeBond.from_strength(30)
# So strong that it stays linear, as the closed forms assume.
UNCRUSHABLE = Parabola(fc=1000, Gc=5e4, eps0=2000 / EC)

# A prism with one bar along its axis.
SIDE, DIAMETER = 100.0, 16.0
AREA, PERIMETER = math.pi * DIAMETER**2 / 4, math.pi * DIAMETER
COMPLIANCE = 1 / (ES * AREA) + 1 / (EC * SIDE**2)


def concrete(Gf: float, ft: Any = FT, compression: Compression = UNCRUSHABLE) -> Concrete:
    return Concrete(EC, LinearSoftening(ft, Gf), compression)


def bond_work(slip: Any) -> Any:
    """∫ τ ds along the rising branch."""
    power = 1 + BOND.alpha
    return BOND.tau_max * BOND.s1 / power * (slip / BOND.s1) ** power


def solve(structure: Structure, step_scale: float = 1.0, **keys: Any) -> Result:
    """The whole path. One that ends early is an error, so that no check reads half a curve."""
    case = Case(structure=structure, whole_curve=True, **keys)
    result = run_case(case, solver="dolfinx", step_scale=step_scale)
    for remark in (result.message, *result.warnings):
        if "no equilibrium" in remark:
            raise ArithmeticError(remark)
    return result


def snapshots(result: Result) -> list[Snapshot]:
    assert result.fields is not None
    return result.fields.snapshots


def load_and_deflection(result: Result) -> Array:
    """In kN and mm."""
    return np.array([(step.V, step.deflection) for step in result.steps]).T
