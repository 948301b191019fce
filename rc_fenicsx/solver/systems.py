"""The internal forces and the factorised stiffness, as the three operations of the iteration."""

from typing import Any

import numpy as np
from dolfinx import fem, la
from dolfinx.fem import petsc
from numpy.typing import NDArray
from petsc4py import PETSc

from .band import Band, envelope
from .domain import Array, Domain
from .kernels import as_packed, stiffness_kernel
from .regions import ActiveRegions

# Up to this many products of tiles for each unknown, the band's factor beats that of MUMPS.
NARROW_BAND = 1000

_NO_CONSTANTS = np.zeros(0)


class AssembledSystem:
    """DOLFINx assembles the problem's forms, and its KSP solves. For any size and any ranks."""

    def __init__(
        self, domain: Domain, regions: ActiveRegions, nonlinear: petsc.NonlinearProblem
    ) -> None:
        self._domain, self._regions, self._nonlinear = domain, regions, nonlinear
        self._internal = fem.Function(domain.space).x
        self._tune_mumps()

    def operations(self) -> dict[str, Any]:
        steps = {"forces": self.forces, "factorise": self.factorise, "substitute": self.substitute}
        return {name: self._domain.loops.in_python(step) for name, step in steps.items()}

    def hold(self, dofs: NDArray[np.int32]) -> None:
        self._held = dofs

    def forces(self, out: Array) -> None:
        self._nonlinear.u.x.scatter_forward()
        self._regions.update_stress()
        self._internal.array.fill(0)
        packed = as_packed(self._regions.stresses)
        fem.assemble_vector(self._internal.array, self._nonlinear.F, _NO_CONSTANTS, packed)
        self._internal.scatter_reverse(la.InsertMode.add)
        out[:] = self._internal.array[: len(out)]

    def factorise(self, diagonal: Array) -> None:
        self._nonlinear.u.x.scatter_forward()
        A, added = assemble_stiffness(self._regions, self._nonlinear), self._nonlinear.b
        added.array_w[:] = diagonal
        A.setDiagonal(added, PETSc.InsertMode.ADD_VALUES)
        A.zeroRowsColumnsLocal(self._held, diag=1.0)
        self._nonlinear.solver.getKSP().setOperators(A)

    def substitute(self, values: Array) -> None:
        b, x = self._nonlinear.b, self._nonlinear.x
        b.array_w[:] = values
        self._nonlinear.solver.getKSP().solve(b, x)
        values[:] = x.array_r

    def _tune_mumps(self) -> None:
        """No pivoting and METIS's ordering nearly halve the factorisation of a graded slab."""
        A, ksp = self._nonlinear.A, self._nonlinear.solver.getKSP()
        if ksp.getPC().getFactorSolverType() == "mumps":
            A.setOption(PETSc.Mat.Option.SPD, True)
            ksp.setOperators(A)
            ksp.getPC().setFactorSetUpSolverType()
            ksp.getPC().getFactorMatrix().setMumpsIcntl(7, 5)


class SmallSystem:
    """The same in C, for a narrow band on one rank, where each call would outlast its work."""

    def __init__(self, domain: Domain, regions: ActiveRegions) -> None:
        self._loops, self._dofs = domain.loops, domain.cell_dofs()
        self._band = Band(domain.loops, self._dofs, domain.size)
        _, slopes, weights = domain.shapes()
        weighted = (weights[..., None, None] * slopes).transpose(0, 1, 3, 2)
        self._struct = domain.loops.struct(
            "SmallSystem",
            points=regions.points,
            band=self._band.struct,
            weighted_slopes=np.ascontiguousarray(weighted),
            corners=domain.corners(),
            stiffness=domain.loops.ffi.cast("void *", stiffness_kernel(domain.tagged.cell_type)),
        )

    def operations(self) -> dict[str, Any]:
        return {
            "forces": self._loops.in_c("small_forces", self._struct),
            "factorise": self._loops.in_c("small_factorise", self._struct),
            "substitute": self._loops.in_c("solve_band", self._band.struct),
        }

    def hold(self, dofs: NDArray[np.int32]) -> None:
        self._struct.set(slots=self._band.slots(self._dofs, dofs))


def system_for(
    domain: Domain, regions: ActiveRegions, nonlinear: petsc.NonlinearProblem
) -> AssembledSystem | SmallSystem:
    if not domain.parallel:
        first = envelope(domain.cell_dofs(), domain.size)
        widths = np.arange(len(first)) - first + 1.0
        if widths @ widths / 2 <= NARROW_BAND * domain.size:
            return SmallSystem(domain, regions)
    return AssembledSystem(domain, regions, nonlinear)


def assemble_stiffness(regions: ActiveRegions, nonlinear: petsc.NonlinearProblem) -> PETSc.Mat:
    A = nonlinear.A
    regions.update_tangent()
    A.zeroEntries()
    petsc.assemble_matrix(A, nonlinear.J, coeffs=as_packed(regions.tangents))
    A.assemble()
    return A
