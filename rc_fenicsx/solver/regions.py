"""Laws at work on their cells: their history, their summed stress, and the fields they report."""

from collections.abc import Callable, Sequence

import numpy as np
from dolfinx import fem
from numpy.typing import NDArray

from ..laws import Law
from .domain import Array, Domain
from .kernels import BoundLaw, compile_law
from .parameters import split

# A direction is taken from the point at which its magnitude is largest.
_MAGNITUDE_OF = {"crack_normal": "crack_width", "strut_direction": "compression"}


class ActiveRegion:
    """History changes only in `commit`, so a failed step leaves no trace."""

    def __init__(
        self, domain: Domain, u: fem.Function, law: Law, cell_ids: NDArray[np.int64], name: str
    ) -> None:
        template, numbers = split(law)
        compiled = compile_law(template, domain.tagged.cell_type)
        self._domain, self.cells = domain, domain.cells(cell_ids)
        self._ids = domain.cell_ids[self.cells]
        self.law = BoundLaw(compiled, u, self.cells, numbers)
        outputs = compiled.outputs
        self._outputs = {
            f"yield_{name}" if key == "yield" else key: part for key, part in outputs.items()
        }
        # For each column of the outputs, the column whose size picks a cell's point.
        self._judges = [
            outputs.get(_MAGNITUDE_OF.get(key, key), part).start
            for key, part in outputs.items()
            for _ in range(part.start, part.stop)
        ]

    def commit(self) -> dict[str, Array]:
        """Store the history at the current displacement; return each cell's extreme outputs."""
        whole = self._extremes() if self._outputs else np.empty(0)
        self.law.update_history()
        return {
            name: whole[:, part.start] if part.stop - part.start == 1 else whole[:, part]
            for name, part in self._outputs.items()
        }

    def _extremes(self) -> Array:
        values = self.law.outputs()
        cells, points, columns = values.shape
        best = np.abs(values.transpose(2, 0, 1)[self._judges]).argmax(axis=2)
        rows = np.arange(0, cells * points, points) + best
        extremes = values.take(columns * rows + np.arange(len(best))[:, None])
        return self._domain.gather(self._ids, extremes.T, len(self._domain.tagged.cells))


class Overlay:
    """Adds up what overlapping regions give at each point, into `total`."""

    def __init__(
        self, total: Array, parts: Sequence[tuple[NDArray[np.int32], Callable[[Array], None]]]
    ) -> None:
        """Each part is some cells, and a function that writes their values into an array."""
        self._total = total
        # The parts lie one after the other, after a row of zeros for cells that a layer lacks.
        self._rows = np.zeros((1 + sum(len(cells) for cells, _ in parts), *total.shape[1:]))
        layers, depth = np.zeros((len(parts), len(total)), np.intp), np.zeros(len(total), np.intp)
        self._writers, start = [], 1
        for cells, write in parts:
            self._writers.append((write, self._rows[start : start + len(cells)]))
            layers[depth[cells], cells] = start + np.arange(len(cells))
            depth[cells] += 1
            start += len(cells)
        self._first, *self._later = layers[: depth.max(initial=1)]

    def update(self) -> None:
        for write, rows in self._writers:
            write(rows)
        self._rows.take(self._first, axis=0, out=self._total, mode="clip")  # "raise" would copy
        for layer in self._later:
            self._total += self._rows.take(layer, axis=0)


def merge(parts: list[dict[str, Array]]) -> dict[str, Array]:
    """One set of cell data from several regions'; where they overlap, the larger value stays."""
    merged: dict[str, Array] = {}
    for part in parts:
        for name, values in part.items():
            if name in merged:
                larger = np.abs(values) > np.abs(merged[name])
                values = np.where(larger, values, merged[name])
            merged[name] = values
    return merged
