"""Tables of tests, through the fit and its cross-validation, to a calibration file."""

import os
import warnings
from collections.abc import Callable, Iterable, Mapping
from contextlib import closing
from pathlib import Path

from ..base.destination import check_destination
from ..base.errors import InputError
from ..batch import journal
from ..batch.fingerprint import fingerprint
from ..batch.launch import ask, checked_plugins, start_workers
from ..members.tables import Table, read_table
from ..models import Constant, load_plugin
from ..models.calibration import SHIPPED, Calibration, FittedConstant, Scatter
from ..schema.model_key import ModelName
from .fitting import Fit, Values
from .folds import USUAL_SAMPLE, deal_folds, draw_sample
from .report import FILES, write_files
from .scatter import LeftOut, grouped, scatter
from .specimens import Specimen, read_specimens
from .tasks import describe
from .trials import Progress, Trials

type Source = Table | str | os.PathLike[str]


def calibrate(
    tables: Source | Iterable[Source],
    directory: str | os.PathLike[str],
    /,
    *,
    model: str = "recommended",
    fit: Iterable[str] | None = None,
    folds: int = 5,
    sample: int | Mapping[str, int] = USUAL_SAMPLE,
    rounds: int = 2,
    by_table: bool = False,
    jobs: int | None = None,
    scheduler: str | None = None,
    time_limit: float = 3600,
    restart: bool = False,
    plugins: Iterable[str | os.PathLike[str]] = (),
    progress: Progress | None = None,
) -> Calibration:
    """Fit a model's constants to tests, and write `calibration.json` and its report.

    `fit` names the constants to fit, by default all. Each of the `rounds` analyses `sample` rows
    of each family, or of each table if `by_table`; a mapping gives that number by name. Then every
    row is analysed with constants fitted without its series, which is in one of the `folds`.
    The other arguments are those of `run_batch`, and the same call goes on where it was stopped.
    """
    for option, value, least in (("folds", folds, 2), ("rounds", rounds, 0)):
        if not (isinstance(value, int) and value >= least):
            raise InputError(f"--{option} {value}: expected {least} or more.")
    out, files = Path(directory), checked_plugins(plugins, jobs=jobs, time_limit=time_limit)
    for file in files:
        load_plugin(file)
    model = ModelName().read("model", model)
    sources = [tables] if isinstance(tables, Table | str | os.PathLike) else tables
    read = [each if isinstance(each, Table) else read_table(each) for each in sources]
    specimens, remarks = read_specimens(read)
    _warn(remarks)
    check_destination(out, (*FILES, journal.FILE_NAME), inputs=[*(t.path for t in read), *files])
    series = [specimen.series for specimen in specimens]
    groups = [specimen.table if by_table else specimen.family.name for specimen in specimens]
    fold_of, chosen = deal_folds(series, groups, folds), draw_sample(series, groups, sample)
    folds = max(fold_of) + 1

    with closing(start_workers(scheduler, jobs, fingerprint(files), files)) as workers:
        about = ask(workers, describe, model=model, constants={})
        declared = {name: Constant(**keys) for name, keys in about["declared"].items()}
        free = _to_fit(declared, fit, model)
        held = {name: value for name, value in about["present"].items() if name not in free}
        start = {name: constant.value for name, constant in declared.items()}
        # Every analysis names its constants, so shipping the outcome makes none of them stale.
        code = fingerprint(files, without=SHIPPED)
        code += ask(workers, describe, model=model, constants=start)["hash"]
        out.mkdir(parents=True, exist_ok=True)
        with closing(journal.Journal(out, code, restart=restart)) as finished:
            trials = Trials(model, workers, finished, time_limit, progress or (lambda *_: None))
            formulas = trials.formulas(specimens)
            plan = Fit(
                free,
                held,
                sample=[specimens[i] for i in chosen],
                groups=[groups[i] for i in chosen],
                folds=[fold_of[i] for i in chosen],
            )
            (*by_fold, final), remarks = plan.run(trials, folds=folds, rounds=rounds)
            _warn(remarks)
            pairs = [(s, by_fold[fold]) for s, fold in zip(specimens, fold_of, strict=True)]
            rows = list(map(LeftOut, trials.analyse("Left-out series", pairs), fold_of, formulas))
            calibration = Calibration(
                model=model,
                version=about["version"],
                hash=ask(workers, describe, model=model, constants=final)["hash"],
                method={"folds": folds, "rounds": rounds, "by_table": by_table}
                | {"sample": {group: plan.groups.count(group) for group in plan.groups}},
                constants=_recorded(declared, list(free) if rounds else [], final, by_fold),
                families=_scatters(rows, lambda specimen: specimen.family.name),
                tables=_scatters(rows, lambda specimen: specimen.table),
            )
            write_files(calibration, rows, out)
    return calibration


def _to_fit(
    declared: dict[str, Constant], fit: Iterable[str] | None, model: str
) -> dict[str, Constant]:
    names = list(declared) if fit is None else [fit] if isinstance(fit, str) else list(fit)
    for name in names:
        if name not in declared:
            raise InputError(f"--fit {name}: the model {model} has {', '.join(declared)}.")
    if not (free := {name: c for name, c in declared.items() if name in names and c.low < c.high}):
        raise InputError(
            f"There is no constant to fit: {model} has {', '.join(declared) or 'none'}."
        )
    return free


def _recorded(
    declared: dict[str, Constant], fitted: list[str], final: Values, by_fold: list[Values]
) -> dict[str, FittedConstant]:
    return {
        name: FittedConstant(
            value=final[name],
            start=constant.value,
            low=constant.low,
            high=constant.high,
            fitted=name in fitted,
            by_fold=[values[name] for values in by_fold],
        )
        for name, constant in declared.items()
    }


def _scatters(rows: list[LeftOut], by: Callable[[Specimen], str]) -> dict[str, Scatter]:
    return {name: scatter(group) for name, group in grouped(rows, by).items()}


def _warn(remarks: list[str]) -> None:
    for remark in remarks:
        warnings.warn(remark, stacklevel=3)
