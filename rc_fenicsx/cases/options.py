"""How to run an analysis, as opposed to what to analyse."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from ..base.errors import InputError
from ..geometry.limits import MAX_CELLS
from ..results.result import Step
from ..solver.ranks import Ranks, all_ranks
from .checkpoint import Checkpoint


@dataclass(frozen=True, kw_only=True)
class Options:
    """See `analyse`."""

    progress: Callable[[Step], None] | None = None
    keep_fields: bool = True
    max_cells: int = MAX_CELLS
    step_scale: float = 1.0
    comm: Any = None
    checkpoint: Checkpoint | None = None
    solver: str = "auto"
    petsc_options: Mapping[str, Any] | None = None
    exact_tangent: bool = False

    def __post_init__(self) -> None:
        if self.solver not in ("auto", "dolfinx"):
            raise InputError(f"solver = {self.solver!r}: expected auto or dolfinx.", key="solver")
        if not 0.01 <= self.step_scale <= 4:
            raise InputError(f"step_scale = {self.step_scale}: expected 0.01 to 4.")

    @property
    def wants_dolfinx(self) -> bool:
        return self.solver == "dolfinx" or bool(self.petsc_options) or self.exact_tangent

    def communicator(self) -> Ranks:
        return all_ranks() if self.comm is None else self.comm
