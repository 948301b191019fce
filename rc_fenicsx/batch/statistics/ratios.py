"""Test over predicted, for the FE model and each formula, over the rows of a results table."""

import math
from array import array
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...base.arrays import Array
from ...base.errors import InputError
from ...formulas import formulas_for
from ...kinds.registry import all_kinds, kind_named
from ...schema.model_key import any_model_name
from ...schema.record import keys_of

type Mask = NDArray[np.bool_]

_KEYS = ("V_test", "V_fe", "V_lower_bound")
_FLAG = "in_range_"


@dataclass(frozen=True)
class Ratios:
    """Statistics of test/predicted. `cov` uses the sample deviation; `p05` is the empirical one."""

    count: int
    mean: float | None
    cov: float | None
    p05: float | None

    @classmethod
    def of(cls, ratios: Array) -> "Ratios":
        if not len(ratios):
            return cls(0, None, None, None)
        mean = float(ratios.mean())
        if len(ratios) == 1:
            return cls(1, mean, None, None)
        cov = float(ratios.std(ddof=1)) / mean
        return cls(len(ratios), mean, cov, float(np.percentile(ratios, 5)))


@dataclass(frozen=True)
class Predictor:
    """The FE model or one formula, over the tested members of one kind."""

    kind: str
    id: str
    title: str
    failed: int  # rows that gave no capacity: invalid, not converged, no peak, or zero
    all_rows: Ratios  # for FE, with failed runs at their lower bound where they have one
    valid_rows: Ratios  # a formula's rows in range, or the FE runs with the status ok
    tested: Array = field(repr=False)  # this and the following: one value a counted row, in kN
    predicted: Array = field(repr=False)
    valid: Mask = field(repr=False)
    parameters: dict[str, Array] = field(repr=False)  # by axis label; NaN where unknown
    group: str = ""  # the heading that it stands under, if that is not its kind


@dataclass(frozen=True)
class TableStatistics:
    """False if no row has a `V_test`."""

    rows: int
    tested: int  # rows with a `V_test`
    invalid: int  # of those, the rows that could not be read
    predictors: list[Predictor]

    def __bool__(self) -> bool:
        return self.tested > 0

    def records(self) -> list[dict[str, Any]]:
        """One flat record a predictor."""
        return [
            ({"group": p.group} if p.group else {})
            | {"type": p.kind, "predictor": p.id, "failed": p.failed}
            | asdict(p.all_rows)
            | {f"valid_{key}": value for key, value in asdict(p.valid_rows).items()}
            for p in self.predictors
        ]

    def to_dict(self) -> dict[str, Any]:
        counts = {"rows": self.rows, "tested": self.tested, "invalid": self.invalid}
        return counts | {"predictors": self.records()}


class _Columns:
    """The numbers of one member kind, packed so that a large table takes little memory."""

    def __init__(self) -> None:
        self.length = 0
        self.formulas: list[str] = []
        self.proportions: dict[str, array[float]] = {}
        self._values = {key: array("d") for key in (*_KEYS, "ok")}

    def add(self, row: Mapping[str, Any], proportions: Mapping[str, float]) -> None:
        for label in proportions:
            if label not in self.proportions:
                self.proportions[label] = array("d", [math.nan] * self.length)
        for label, values in self.proportions.items():
            values.append(proportions.get(label, math.nan))
        for key in row.keys() - self._values.keys():
            # The flag tells a formula's V_<id> from a carried-through column such as V_crack.
            if isinstance(key, str) and key.startswith(_FLAG) and row[key] not in ("", None):
                self.formulas.append(id := key.removeprefix(_FLAG))
                for name in (key, f"V_{id}"):
                    self._values.setdefault(name, array("d", [math.nan] * self.length))
        get = row.get
        for key, values in self._values.items():
            value = get(key)
            values.append(value if type(value) is float else _number(value))
        self._values["ok"][-1] = get("status") == "ok"
        self.length += 1

    def __getitem__(self, key: str) -> Array:
        return np.array(self._values[key])


def table_statistics(
    rows: Iterable[Mapping[str, Any]], *, fe: bool | None = None
) -> TableStatistics:
    """Statistics over the rows of `results.csv`, as numbers or as text, failed rows included.

    `fe` says whether the FE model was run; by default, whether any row shows that it was.
    """
    kinds: defaultdict[str, _Columns] = defaultdict(_Columns)
    count = tested = invalid = 0
    ran = False
    for row in rows:
        count += 1
        if not 0 < _number(row.get("V_test")) < math.inf:
            continue
        tested += 1
        invalid += row.get("status") == "invalid"
        failed_run = row.get("status") in ("no_peak", "not_converged")
        ran = ran or failed_run or row.get("V_fe") not in ("", None)
        if (kind := str(row.get("type")).strip().lower()) in all_kinds():
            kinds[kind].add(row, _proportions(kind, row))
    predictors = [
        predictor
        for kind in all_kinds()
        if kind in kinds
        for predictor in _predictors(kind, kinds[kind], fe=ran if fe is None else fe)
    ]
    return TableStatistics(count, tested, invalid, predictors)


def _predictors(kind: str, columns: _Columns, *, fe: bool) -> Iterable[Predictor]:
    tested, found = columns["V_test"], columns.proportions.items()
    parameters = {label: np.array(values) for label, values in found if np.nan_to_num(values).any()}

    def predictor(id: str, title: str, predicted: Array, valid: Mask, failed: Mask) -> Predictor:
        counted = np.isfinite(predicted) & (predicted > 0)
        ratios, valid = tested[counted] / predicted[counted], valid[counted]
        return Predictor(
            kind=kind,
            id=id,
            title=title,
            failed=int(np.sum(failed | ~counted)),
            all_rows=Ratios.of(ratios),
            valid_rows=Ratios.of(ratios[valid]),
            tested=tested[counted],
            predicted=predicted[counted],
            valid=valid,
            parameters={label: values[counted] for label, values in parameters.items()},
        )

    if fe:
        ok = (columns["ok"] == 1) & (columns["V_fe"] > 0)
        loads = np.where(ok, columns["V_fe"], columns["V_lower_bound"])
        yield predictor("fe", "Finite elements", loads, ok, ~ok)
    known = {formula.id: formula for formula in formulas_for(kind)}
    for id in [*known, *sorted(set(columns.formulas) - set(known))]:
        if id in columns.formulas and not (id in known and known[id].mode == "torsion"):
            title = known[id].title if id in known else id
            in_range = columns[_FLAG + id] == 1
            yield predictor(id, title, columns[f"V_{id}"], in_range, np.zeros_like(in_range))


def _proportions(kind: str, row: Mapping[str, Any]) -> dict[str, float]:
    member = kind_named(kind).member
    try:
        with any_model_name():
            return member(**{key: row[key] for key in keys_of(member) if key in row}).proportions
    except InputError:
        return {}


def _number(value: Any) -> float:
    """A cell as a number: 1 or 0 for a flag, NaN for anything unreadable."""
    if value is None or value == "":
        return math.nan
    try:
        return float(value)
    except (TypeError, ValueError):
        return {"true": 1.0, "false": 0.0}.get(str(value).lower(), math.nan)
