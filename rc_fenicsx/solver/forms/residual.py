"""A linear form that is assembled again and again while only the displacement changes."""

import numpy as np
from dolfinx import fem, la

from ...base.arrays import Array


class Residual:
    """Packing the history for DOLFINx's assembler takes a third of its time, so it is kept.

    Call `repack` when any coefficient but `u` has changed. `u` must be zero at first.
    """

    def __init__(self, form: fem.Form, u: fem.Function) -> None:
        self._form, self._u, self._forces = form, u.x, fem.Function(u.function_space).x
        self._u_array, self._forces_array = self._u.array, self._forces.array
        self.repack()
        # Packing each unknown's number shows where DOLFINx puts it: side by side in a cell's row.
        self._u_array[:] = 1 + np.arange(len(self._u_array))
        self._places = {}
        for key, numbered in fem.pack_coefficients(form).items():
            (moved,) = (numbered != self._packed[key]).any(axis=0).nonzero()
            if len(moved):
                columns = slice(moved[0], moved[-1] + 1)
                self._places[key] = columns, numbered[:, columns].astype(np.intp) - 1
        self._u_array[:] = 0

    def repack(self) -> None:
        self._packed = fem.pack_coefficients(self._form)

    def assemble(self, own: Array) -> Array:
        """This rank's part of the vector, at this rank's part of the displacement."""
        u, forces = self._u_array, self._forces_array
        u[: len(own)] = own
        self._u.scatter_forward()
        for key, (columns, unknowns) in self._places.items():
            self._packed[key][:, columns] = u.take(unknowns)
        forces.fill(0)
        fem.assemble_vector(forces, self._form, coeffs=self._packed)
        self._forces.scatter_reverse(la.InsertMode.add)
        return np.asarray(forces[: len(own)])
