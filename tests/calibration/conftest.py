import csv
import json
import runpy
import shutil
import warnings
from pathlib import Path

import pytest

from rc_fenicsx import calibrate
from rc_fenicsx.analysis import run
from rc_fenicsx.batch import tasks
from rc_fenicsx.calibration import run as calibration
from rc_fenicsx.models import registry


class InThisProcess:
    """In place of the workers, which take a second to start."""

    def run(self, groups):
        for group in groups:
            outcomes = tasks.work_through(
                group.task, json.loads(json.dumps([*group.rows.values()]))
            )
            yield [(key, outcome, None) for key, outcome in zip(group.rows, outcomes, strict=True)]

    def close(self):
        pass


class Laboratory:
    """Tables of beams whose tests follow `power_law.py` with known constants."""

    def __init__(self, folder):
        self.folder, self.out, self.warnings = folder, folder / "out", []
        self.plugin = Path(shutil.copy(Path(__file__).with_name("power_law.py"), folder))

    @staticmethod
    def beams(*, series=6, each=4, ft=2.5, Gf=0.8, a=(800, 1200, 1600, 2000), **cells):
        rows = []
        for index in range(series * each):
            b, span = 150 + index, a[index % len(a)]
            row = {"name": f"B{index}", "series": f"S{index // each}", "b": b, "a": span}
            rows.append(row | {"V_test": b / 10 * ft * Gf ** (span / 1000)} | cells)
        return rows

    def table(self, rows, name="tests"):
        usual = {"type": "beam", "h": 300, "d": 250, "fc": 30, "rho_l": 0.02, "fy": 400}
        with (path := self.folder / f"{name}.csv").open("w", newline="", encoding="utf-8") as file:
            titles = dict.fromkeys(key for row in rows for key in usual | row)
            writer = csv.DictWriter(file, titles)
            writer.writeheader()
            writer.writerows(usual | row for row in rows)
        return path

    def calibrate(self, *tables, **options):
        paths = [self.table(rows, f"table_{i}") for i, rows in enumerate(tables)]
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            found = calibrate(paths, self.out, **{"model": "power", "folds": 3} | options)
        self.warnings = " ".join(str(warning.message) for warning in caught)
        return found

    def load(self):
        return runpy.run_path(str(self.plugin))

    def rows(self, name="left_out.csv"):
        return list(csv.DictReader((self.out / name).read_text("utf-8").splitlines()))

    def starts(self):
        log = self.folder / "starts"
        return log.read_text().splitlines() if log.exists() else []


@pytest.fixture
def files(tmp_path, monkeypatch):
    """With real workers."""
    monkeypatch.setattr(registry, "_registered", {})
    return Laboratory(tmp_path)


@pytest.fixture
def lab(files, monkeypatch):
    monkeypatch.setattr(run, "analyse", files.load()["analyse"])
    monkeypatch.setattr(tasks, "own_communicator", lambda: None)
    monkeypatch.setattr(calibration, "start_workers", lambda *arguments: InThisProcess())
    return files
