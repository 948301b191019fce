"""What a worker does for a calibration."""

from dataclasses import asdict
from typing import Any

from ..batch import tasks
from ..models import get_model, register_model
from ..models.digest import model_hash
from ..models.model import recipe_of

_TRIAL = "being_calibrated"
_KEPT = ("status", "message", "V_fe", "V_lower_bound", "failure_mode")


def describe(question: dict[str, Any]) -> tasks.RowResult:
    """The model's constants, and its hash with the given values of them."""
    model = get_model(question["model"])
    answer = {
        "version": model.version,
        "declared": {name: asdict(c) for name, c in recipe_of(model).declared.items()},
        "present": {name: constant.value for name, constant in model.constants.items()},
        "hash": model_hash(model.with_constants(**question["constants"])),
    }
    return {"answer": answer}


def by_trial_model(job: dict[str, Any]) -> tasks.RowResult:
    register_model(_TRIAL, get_model(job["model"]).with_constants(**job["constants"]))
    outcome = tasks.by_finite_elements(job["keys"] | {"model": _TRIAL})
    return {key: outcome.get(key) for key in _KEPT}
