"""What an analysis returns, in the units of the files: mm, kN and kN·m."""

import importlib.metadata
import platform
import sys
from dataclasses import dataclass, field
from functools import cache
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from ..base.optional import optional
from ..base.runtime import postponed_dolfinx
from ..schema.member import BaseMember
from .design import DesignValue, design_in

if TYPE_CHECKING:
    from .check import Check
    from .fields import Fields

__all__ = ["Event", "Result", "Status", "Step"]

Status = Literal["ok", "no_peak", "not_converged", "invalid"]

_LIBRARIES = ("dolfinx", "ufl", "basix", "ffcx", "petsc4py", "gmsh", "numpy")


@cache
def own_version() -> str:
    try:
        return importlib.metadata.version("rc-fenicsx")
    except importlib.metadata.PackageNotFoundError:
        return "not installed"


def _loaded_versions() -> dict[str, str]:
    loaded = {name: getattr(sys.modules.get(name), "__version__", None) for name in _LIBRARIES}
    if installed := postponed_dolfinx():
        import petsc4py  # this does not load PETSc

        loaded |= {"dolfinx": installed, "petsc4py": petsc4py.__version__}
    return {
        "rc-fenicsx": own_version(),
        "python": platform.python_version(),
        **{name: str(version) for name, version in loaded.items() if version},
    }


# A warning that starts with this also counts for a design value that rests on the result.
RECOVERED = "The capacity comes after a recovery"


@dataclass(frozen=True)
class Step:
    """One converged step. `V` has the meaning of `V_fe`."""

    deflection: float
    V: float
    residual: float  # out-of-balance forces over the reactions
    iterations: int
    extra: dict[str, float] = field(default_factory=dict)  # such as rotation, torsion, twist


@dataclass(frozen=True)
class Event:
    """The first step at which something happened."""

    name: str  # first_cracking, bars_yield, stirrups_yield, crushing, first_peak, ...
    step: int
    V: float
    deflection: float


@dataclass(repr=False)
class Result:
    """The outcome of one finite-element analysis. Print it, or `save` it."""

    member: BaseMember | None  # None for an analysis of the user's own mesh
    status: Status
    message: str = ""
    V_fe: float | None = None  # only when `status` is "ok"
    V_lower_bound: float | None = None  # otherwise the largest converged load
    deflection: float | None = None
    failure_mode: str | None = None
    seconds: float = 0.0
    steps: list[Step] = field(default_factory=list)
    events: list[Event] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    settings: dict[str, Any] = field(default_factory=dict)  # defaults that the model filled in
    extra: dict[str, Any] = field(default_factory=dict)  # further JSON keys of a member kind
    fields: "Fields | None" = None
    check: "Check | None" = None  # the capacities by formula
    versions: dict[str, str] = field(default_factory=_loaded_versions)
    model_version: int | str | None = None  # of the member's model, when the analysis ran

    def __post_init__(self) -> None:
        if self.status != "ok" and self.V_fe is not None:
            raise ValueError(f"a result with status {self.status!r} has no capacity V_fe")

    @property
    def name(self) -> str:
        """The member's name or, without a member, `extra["name"]`."""
        return self.member.name if self.member else str(self.extra.get("name", ""))

    @property
    def model(self) -> str | None:
        """The name of the member's model. Without a member, the laws are the user's own."""
        return self.member.model if self.member else None

    @property
    def design(self) -> DesignValue | None:
        """The design value with its factors, verdict and working, if one was asked for."""
        return design_in(self.extra)

    @property
    def inputs(self) -> dict[str, Any]:
        """The member's keys that the user gave."""
        if self.member is None:
            return {}
        given = self.member.model_dump(mode="json", exclude_unset=True, exclude_none=True)
        return {"type": self.member.type, **given}

    @property
    def defaults(self) -> dict[str, Any]:
        """Every other value that the analysis used, from the member's kind and from the model."""
        used = self.member.model_dump(mode="json", exclude_none=True) if self.member else {}
        inputs = self.inputs
        return {
            key: value
            for key, value in (used | self.settings).items()
            if key not in inputs or inputs[key] != value
        }

    def to_dict(self) -> dict[str, Any]:
        """The contents of `result.json`: plain values, all finite. Fields are left out."""
        from .stored import result_to_dict

        return result_to_dict(self)

    def save(self, directory: str | PathLike[str]) -> Path:
        """Write the JSON, the curve, the ParaView files and the report; return the last's path."""
        from ..report.files import save

        return save(self, Path(directory))

    def to_pandas(self) -> Any:
        """The rows of `curve.csv` as a pandas DataFrame, whose index is the step."""
        from .stored import step_to_dict

        rows = [step_to_dict(step) for step in self.steps]
        columns = None if rows else ["deflection", "V", "residual", "iterations"]
        pandas = optional("pandas", needed_for="to_pandas()")
        return pandas.DataFrame(rows, columns=columns).rename_axis("step")

    def plot(self, ax: Any = None) -> Any:
        """Draw load against deflection on Matplotlib's axes, new ones by default; return them."""
        from ..plots.curve import curve_on_axes
        from ..report.summary import load_label

        return curve_on_axes(self, load_label(self), ax)

    def _repr_html_(self) -> str:
        from ..report.notebook import result_card

        return result_card(self)

    def __str__(self) -> str:
        from ..report.terminal import summary_text

        return summary_text(self)

    def __repr__(self) -> str:
        return (
            f"<Result name={self.name!r} status={self.status!r} V_fe={self.V_fe!r}"
            f" failure_mode={self.failure_mode!r}>"
        )
