"""The default model against tables of laboratory tests; prints the tables of docs/accuracy.md.

    python benchmarks/accuracy.py FOLDER [tables] [steps] [cells] [curves]

FOLDER holds slender_beams.csv, deep_beams.csv, slabs.csv and vecchio_shim_curves.csv.
"""

import argparse
import csv
import resource
import time
from collections.abc import Sequence
from contextlib import closing
from pathlib import Path

import numpy as np

import rc_fenicsx
from rc_fenicsx.batch.statistics.plots import picture, trend_strip
from rc_fenicsx.batch.statistics.ratios import Predictor, table_statistics
from rc_fenicsx.members import Member, Slab
from rc_fenicsx.plots.chart import Line, chart
from rc_fenicsx.verification.specimens.vecchio_shim import vecchio_shim_beams
from rc_fenicsx.verification.study import Lab, capacity

TABLES = ("slender_beams", "deep_beams", "slabs")
PARTS = ("tables", "steps", "cells", "curves")
IMAGES = Path(__file__).resolve().parent.parent / "docs" / "images"
SAMPLE = 16  # beams a table, and half as many slabs, in the convergence runs


def tables(folder: Path, out: Path) -> None:
    strips = []
    for name in TABLES:
        started, used = time.perf_counter(), _cpu_seconds()
        rc_fenicsx.run_batch(folder / f"{name}.csv", out / name)
        print(f"\n{name}: {time.perf_counter() - started:.0f} s, {_cpu_seconds() - used:.0f} CPU s")
        rows = _read(out / name / "results.csv")
        # Every third series, in the order of their names, took no part in the calibration.
        held = sorted({row["series"] for row in rows})[1::3]
        fe, *formulas = table_statistics(rows, fe=True).predictors
        _print("FE, all series", fe)
        for label, wanted in (("FE, calibration series", False), ("FE, other series", True)):
            chosen = [row for row in rows if (row["series"] in held) == wanted]
            _print(label, table_statistics(chosen, fe=True).predictors[0])
        complete = [p for p in formulas if not p.failed and "flexure" not in p.id]
        for formula in sorted(complete, key=lambda p: p.all_rows.cov or 0)[:2]:
            _print(formula.title, formula)
        print("Exponents of test/FE:", _exponents(fe))
        title = name.replace("_", " ").capitalize()
        strips.append(trend_strip(Predictor(**vars(fe) | {"title": title})))
    (IMAGES / "accuracy.svg").write_text(f"{picture('Test over FE', strips)}\n", encoding="utf-8")


def steps(folder: Path, lab: Lab) -> None:
    for name in TABLES:
        members = _sample(folder / f"{name}.csv")
        _compare(f"{name}, half the step", lab, members, lab.analyse(members, step_scale=0.5))


def cells(folder: Path, lab: Lab) -> None:
    for name in TABLES:
        members = _sample(folder / f"{name}.csv")
        finer = [
            m.model_copy(update={"mesh_size": usual.settings["mesh_size"] / 2})
            for m, usual in zip(members, lab.analyse(members), strict=True)
        ]
        _compare(f"{name}, half the cell", lab, members, lab.analyse(finer))


def curves(folder: Path, lab: Lab) -> None:
    measured, beams = _read(folder / "vecchio_shim_curves.csv"), vecchio_shim_beams()
    for beam, result in zip(beams, lab.analyse(beams), strict=True):
        test = [row for row in measured if row["beam"] == beam.name]
        x, y = ([float(r[key]) for r in test] for key in ("midspan_deflection_mm", "total_load_kN"))
        ours = [step.deflection for step in result.steps], [2 * step.V for step in result.steps]
        lines = [Line(*ours, f"{beam.name}, FE"), Line(x, y, "Test", dashed=True)]
        svg = chart("Deflection (mm)", "Load (kN)", lines=lines)
        (IMAGES / f"vecchio_shim_{beam.name}.svg").write_text(f"{svg}\n", encoding="utf-8")


def _read(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def _cpu_seconds() -> float:
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])


def _print(label: str, predictor: Predictor) -> None:
    r = predictor.all_rows
    print(
        f"| {label} | {r.count} | {predictor.failed} | {r.mean:.2f} | {r.cov:.1%} | {r.p05:.2f} |"
    )


def _exponents(fe: Predictor) -> str:
    """Of a power law in all parameters at once, each with its standard error."""
    known = {name: np.log(x) for name, x in fe.parameters.items() if (x > 0).all()}
    A, y = (
        np.column_stack([*known.values(), np.ones(len(fe.tested))]),
        np.log(fe.tested / fe.predicted),
    )
    fit = np.linalg.lstsq(A, y)[0]
    errors = np.std(y - A @ fit) * np.sqrt(np.diag(np.linalg.inv(A.T @ A)))
    return "; ".join(f"{n} {x:+.2f} ± {e:.2f}" for n, x, e in zip(known, fit, errors, strict=False))


def _sample(path: Path) -> list[Member]:
    """Evenly spaced rows."""
    table = rc_fenicsx.read_table(path)
    members = [table.member(row) for row in table.rows]
    count = SAMPLE // 2 if isinstance(members[0], Slab) else SAMPLE
    return members[:: len(members) // count][:count]


def _compare(label: str, lab: Lab, members: list[Member], refined: Sequence) -> None:
    usual = lab.analyse(members)
    change = np.array([capacity(b) / capacity(a) - 1 for a, b in zip(usual, refined, strict=True)])
    sizes = np.abs(change)
    print(
        f"| {label} | {len(members)} | {change.mean():+.1%} | {sizes.mean():.1%} "
        f"| {sizes.max():.1%} |",
        flush=True,
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"of {', '.join(PARTS)}")
    parser.add_argument("--out", type=Path, default=Path("out/accuracy"))
    arguments = parser.parse_args()
    if unknown := set(arguments.parts) - set(PARTS):
        parser.error(f"{', '.join(unknown)}: expected {', '.join(PARTS)}")
    parts = arguments.parts or PARTS
    if "tables" in parts:
        tables(arguments.folder, arguments.out)
    with closing(Lab(2)) as lab:
        for part in (curves, steps, cells):
            if part.__name__ in parts:
                part(arguments.folder, lab)


if __name__ == "__main__":
    main()
