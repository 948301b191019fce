"""The numbers of a model that `rc-fenicsx calibrate` may fit."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from numbers import Real
from typing import TYPE_CHECKING, Any

from ..base.errors import InputError

if TYPE_CHECKING:
    from .model import ConcreteProperties, Model


@dataclass(frozen=True)
class Constant:
    """A value above zero, and the bounds within which a calibration may move it."""

    value: float
    low: float
    high: float

    def __post_init__(self) -> None:
        numbers = all(isinstance(x, Real) for x in (self.value, self.low, self.high))
        if not (numbers and 0 < self.low <= self.value <= self.high < math.inf):
            raise InputError(f"{self}: expected numbers with 0 < low ≤ value ≤ high.")


@dataclass(frozen=True)
class Recipe:
    """How a model is built from its constants."""

    build: Callable[..., Model]
    declared: Mapping[str, Constant]  # a calibration starts from these
    values: Mapping[str, float] = field(default_factory=dict)  # in place of the declared ones

    @property
    def constants(self) -> dict[str, Constant]:
        return {
            name: replace(constant, value=self.values.get(name, constant.value))
            for name, constant in self.declared.items()
        }

    def with_values(self, values: Mapping[str, Any]) -> Recipe:
        for name, value in values.items():
            if not (known := self.declared.get(name)):
                names = ", ".join(self.declared)
                raise InputError(f"The model has no constant {name!r}; it has {names}.")
            if not (isinstance(value, Real) and known.low <= float(value) <= known.high):
                raise InputError(f"{name} = {value!r}: expected {known.low:g} to {known.high:g}.")
        return replace(self, values={**self.values, **values})


def plain_factors(model: Model) -> Recipe:
    """For a model that names no constants: factors on the values that its laws get."""
    strength, energy = Constant(1.0, 0.5, 1.5), Constant(1.0, 0.2, 5.0)
    factors = {"ft": strength, "Gf": energy, "fc": strength, "Gc": energy}
    return Recipe(partial(_with_factors, model), {f"{key}_factor": c for key, c in factors.items()})


def _with_factors(model: Model, **factors: float) -> Model:
    by_key = {name.removesuffix("_factor"): factor for name, factor in factors.items()}

    def effective(measured: ConcreteProperties) -> ConcreteProperties:
        c = model.effective(measured)
        return replace(c, **{key: factor * getattr(c, key) for key, factor in by_key.items()})

    return replace(model, effective=effective)
