"""A member against every formula for its kind. Nothing here loads FEniCSx."""

from dataclasses import asdict, dataclass, field
from os import PathLike
from pathlib import Path
from typing import Any

from ..formulas import Capacity, Formula, formulas_for
from ..formulas.registry import is_built_in
from ..members import HollowColumn, Member
from ..members.model_key import was_stored
from ..models import Model
from ..models.registry import known_rules
from .crosscheck_inputs import formula_inputs
from .crosscheck_verdict import SCOPE, Verdict, judge
from .crosscheck_warnings import fe_warnings
from .meshing import require_analysable

__all__ = ["Check", "Entry", "Verdict", "check", "fe_warnings"]

# An input that changes the capacity, and the flag for a formula that does not take it.
_MUST_COUNT = {"N": "it ignores the axial force", "rho_v": "it ignores the stirrups"}


@dataclass(slots=True)
class Entry:
    """One formula's line of a check, in kN (kN·m for torsion)."""

    id: str
    title: str
    nominal: float
    design: float | None
    in_range: bool
    verdict: Verdict | None  # for codes and flexure, given `V_Ed`
    capacity: Capacity = field(repr=False)  # in N, with source, limits and working

    @property
    def mode(self) -> str:
        """`shear`, `punching`, `flexure` or `torsion`."""
        return self.capacity.formula.mode

    @property
    def unit(self) -> str:
        return "kN·m" if self.mode == "torsion" else "kN"


@dataclass
class Check:
    """What the formulas say of one member."""

    member: Member
    entries: dict[str, Entry]  # by formula id
    verdict: Verdict | None  # given `V_Ed`
    notes: list[str]  # assumptions, and any formula of the user's that gave no value
    inputs: dict[str, Any] = field(repr=False)  # what the formulas were given, in N and mm

    @property
    def applicable(self) -> list[Entry]:
        """The shear or punching formulas whose range covers the member."""
        entries = self.entries.values()
        return [e for e in entries if e.in_range and e.mode in ("shear", "punching")]

    @property
    def governing_mode(self) -> str | None:
        """Flexure if it is below the median of the applicable formulas; None if there are none."""
        entries = sorted(self.applicable, key=lambda entry: entry.nominal)
        if not entries:
            return None
        median = (entries[len(entries) // 2].nominal + entries[(len(entries) - 1) // 2].nominal) / 2
        return "flexure" if self.entries["flexure"].nominal < median else entries[0].mode

    def to_dict(self, *, working: bool = False) -> dict[str, Any]:
        """Flat keys, fit for a table's row. `working` adds each formula's steps as `formulas`."""
        entries = self.entries.values()
        flat: dict[str, Any] = {
            f"{'Mt' if e.mode == 'torsion' else 'V'}_{e.id}": e.nominal for e in entries
        }
        flat["governing_mode"] = self.governing_mode
        if self.verdict:
            flat["verdict"] = self.verdict.outcome
            flat["verdict_reason"] = self.verdict.reason
            flat["utilisation"] = self.verdict.utilisation
        for e in entries:
            flat[f"in_range_{e.id}"] = e.in_range
            if e.design is not None:
                flat[f"design_{e.id}"] = e.design
            if e.verdict:
                flat[f"utilisation_{e.id}"] = e.verdict.utilisation
                flat[f"verdict_{e.id}"] = e.verdict.outcome
        flat["formula_notes"] = " ".join(self.notes)
        if working:
            flat["formulas"] = {e.id: _in_full(e) for e in entries}
            if self.verdict:
                flat["verdict_scope"] = SCOPE
        return flat

    def save(self, file: str | PathLike[str]) -> Path:
        """Write the table and the calculation sheet as one HTML file, fit to print."""
        from ..report.atomic import write_atomically
        from ..report.calculation_sheet import check_page

        write_atomically(Path(file), check_page(self))
        return Path(file)

    def __str__(self) -> str:
        from ..report.formula_terminal import plain_table

        return plain_table(self)


def check(member: Member) -> Check:
    """Apply every formula for the member's kind, in range or not, and judge `V_Ed` if given.

    A member that `analyse` would refuse is refused here too.
    """
    if (rules := known_rules(member.model)) and not was_stored(member):
        require_analysable(member, rules)
        if isinstance(rules, Model):  # the user's own, so its laws are loaded already
            from ..models.law_numbers import model_warnings

            model_warnings(rules, member)
    return apply_formulas(member)


def apply_formulas(member: Member) -> Check:
    inputs, notes = formula_inputs(member)
    capacities: dict[str, Capacity] = {}
    failures: dict[str, str] = {}
    for formula in formulas_for(member.type):
        try:
            capacities[formula.id] = _apply(formula, inputs)
        except Exception as error:
            # A fault in the user's own formula must not cost them the others.
            if is_built_in(formula):
                raise
            failures[formula.id] = f"{type(error).__name__}: {error}"
    notes += [f"The formula {id} gave no value ({why})." for id, why in failures.items()]
    if isinstance(member, HollowColumn) and member.second_order and member.N:
        capacities["flexure"].out_of_range += ("it is a first-order value",)

    verdict, verdicts = None, dict[str, Verdict]()
    if inputs["V_Ed"] is not None:
        verdict, verdicts = judge(member, inputs["V_Ed"], capacities, failures)
    entries = {id: _entry(capacity, verdicts.get(id)) for id, capacity in capacities.items()}
    return Check(member, entries, verdict, notes, inputs)


def _apply(formula: Formula[...], inputs: dict[str, Any]) -> Capacity:
    # The member has been validated already, which saves a third of the time.
    capacity = formula._evaluate({name: inputs[name] for name in formula.parameters})
    if formula.mode != "flexure":
        for name, reason in _MUST_COUNT.items():
            if inputs.get(name) and name not in formula.parameters:
                capacity.out_of_range += (reason,)
    return capacity


def _entry(capacity: Capacity, verdict: Verdict | None) -> Entry:
    formula = capacity.formula
    unit = 1e6 if formula.mode == "torsion" else 1e3
    nominal = capacity.nominal / unit
    design = None if capacity.design is None else capacity.design / unit
    return Entry(formula.id, formula.title, nominal, design, capacity.in_range, verdict, capacity)


def _in_full(entry: Entry) -> dict[str, Any]:
    capacity, formula = entry.capacity, entry.capacity.formula
    full = {key: getattr(formula, key) for key in ("title", "source", "clause", "unconfirmed")}
    full |= {key: getattr(entry, key) for key in ("mode", "unit", "nominal", "design", "in_range")}
    full |= {"limits": list(capacity.limits), "out_of_range": list(capacity.out_of_range)}
    full["verdict"] = entry.verdict and asdict(entry.verdict)
    full["working"] = [vars(line) for line in capacity.working()]
    if entry.design is not None:
        full["design_limits"] = list(capacity.design_limits)
        full["design_working"] = [vars(line) for line in capacity.working(design=True)]
    return full
