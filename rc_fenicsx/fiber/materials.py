"""A section's concrete and steel, and the laws that a model gives them."""

from dataclasses import dataclass, fields, replace
from typing import Any, Self, cast

from ..base.errors import InputError
from ..evaluate.law_numbers import model_warnings
from ..laws import ShearRetention, Softening, TensionStiffening
from ..laws.stiffening import BondedTension
from ..models import ConcreteProperties, Model, get_model
from ..models.model import require_fibers
from ..schema.keys import Quantity
from ..schema.member import BaseMember, check_hardening
from ..schema.record import keys_of
from .laws import ConcreteFiber, SteelFiber

_KEYS = keys_of(BaseMember) | {"crushed_shear_retention": Quantity(unit="fraction", low=0, high=1)}


@dataclass(frozen=True, kw_only=True)
class Materials:
    """The member keys of the same names, with their units, ranges and defaults.

    `shear_retention` (α) replaces the model's crack-shear law; `crushed_shear_retention` is β.
    With `stiffening_past_yield`, cracked concrete keeps its tension after the bars have yielded,
    which overrates a lightly reinforced section.
    """

    fc: float
    fy: float
    Es: float = BaseMember.model_fields["Es"].default
    dg: float = BaseMember.model_fields["dg"].default
    ft: float | None = None
    Gf: float | None = None
    Gc: float | None = None
    Ec: float | None = None
    fu: float | None = None
    eps_u: float | None = None
    model: str | Model = "recommended"
    shear_retention: float | None = None
    crushed_shear_retention: float = 1e-3
    stiffening_past_yield: bool = False

    def __post_init__(self) -> None:
        for field in fields(self):
            known, value = _KEYS.get(field.name), getattr(self, field.name)
            if known and field.name != "model" and (value, field.default) != (None, None):
                value = known.read(field.name, value)
                object.__setattr__(self, field.name, value)
        if self.ft is not None and self.ft >= self.fc:
            raise InputError(f"ft = {self.ft:g}: expected less than fc = {self.fc:g}.", key="ft")
        check_hardening(self)
        if self._model.continuum:
            require_fibers(self._model, self, self.model)

    @classmethod
    def of(cls, column: BaseMember, **changes: Any) -> Self:
        """Those of a member."""
        given = {field.name: getattr(column, field.name, None) for field in fields(cls)}
        return cls(**{key: value for key, value in given.items() if value is not None} | changes)

    @property
    def concrete(self) -> ConcreteProperties:
        """The model's values, but for those given."""
        return self._model.concrete_properties(self)

    def laws(self, *, steel_ratio: float, band: float) -> tuple[ConcreteFiber, SteelFiber]:
        """The fibers' laws, with softening smeared over `band`."""
        model, c, alpha = self._model, self.concrete, self.shear_retention
        steel, stiffening = model.bare_bars(self, fy=self.fy), TensionStiffening(c.ft, c.Gf)
        tension: Softening = stiffening
        if not self.stiffening_past_yield:
            tension = BondedTension(c.ft, c.Gf, model.softening(c), stiffening, steel, steel_ratio)
        concrete = replace(model.uniaxial(c), tension=tension)
        shear = model.crack_shear(c) if alpha is None else ShearRetention(alpha)
        return ConcreteFiber(concrete, shear, self.crushed_shear_retention, band), SteelFiber(steel)

    @property
    def _model(self) -> Model:
        return self.model if isinstance(self.model, Model) else get_model(self.model)


def material_warnings(materials: Materials) -> list[str]:
    """About the numbers of a model of the user's own; impossible ones raise `InputError`."""
    return model_warnings(materials._model, cast(BaseMember, materials))
