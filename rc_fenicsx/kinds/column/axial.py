"""What the formulas say an axial force does to a column's strength. No FEniCSx is loaded."""

from collections.abc import Sequence

from ...crosscheck.apply import apply_formulas
from ...results.check import Entry
from .member import Column


def without_axial_force(column: Column) -> Column:
    return column.model_copy(update={"N": 0.0})


def formula_factors(column: Column, forces: Sequence[float]) -> dict[str, list[float]]:
    """By title, the capacity under each axial force (kN) over the capacity under none.

    Flexure is there, and each shear formula that takes N and covers the column without it.
    Tamura's is for tension alone.
    """
    plain = apply_formulas(without_axial_force(column)).entries
    loaded = [apply_formulas(column.model_copy(update={"N": N})).entries for N in forces]
    return {
        entry.title: [entries[id].nominal / entry.nominal for entries in loaded]
        for id, entry in plain.items()
        if _counts(entry, column) and all(id in entries for entries in loaded)
    }


def _counts(entry: Entry, column: Column) -> bool:
    if entry.id == "tamura":
        return column.N > 0
    takes_it = "N" in entry.capacity.formula.parameters
    return takes_it and entry.nominal > 0 and (entry.in_range or entry.mode == "flexure")
