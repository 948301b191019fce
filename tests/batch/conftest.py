import csv
import shutil
import subprocess
import sys
import time
from pathlib import Path

import pytest

from rc_fenicsx import run_batch


class Bench:
    """A table of beams, run with `scripted_plugin.py`."""

    def __init__(self, folder):
        self.folder, self.table, self.out = folder, folder / "table.csv", folder / "out"
        self.plugin = shutil.copy(Path(__file__).with_name("scripted_plugin.py"), folder)
        self.processes = []

    def write(self, *rows, **columns):
        """A row is a name, or the cells that differ from the usual beam's."""
        usual = {"name": "", "type": "beam", "b": 200, "h": 300, "d": 250, "a": 500, "fc": 30}
        usual |= {"rho_l": 0.02, "fy": 400, "model": "yamaya", "mesh_size": 75} | columns
        with self.table.open("w", newline="", encoding="utf-8") as file:
            writer = csv.DictWriter(file, usual)
            writer.writeheader()
            writer.writerows(usual | (r if isinstance(r, dict) else {"name": r}) for r in rows)

    def run(self, **options):
        return run_batch(self.table, self.out, **{"plugins": [self.plugin], "jobs": 1} | options)

    def start(self, *options):
        """The command, in the background."""
        arguments = ["batch", self.table, "--out", self.out, "--plugin", self.plugin, *options]
        command = [sys.executable, "-m", "rc_fenicsx", *arguments]
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        self.processes.append(subprocess.Popen(command, text=True, **pipes))
        return self.processes[-1]

    def results(self):
        with (self.out / "results.csv").open(newline="", encoding="utf-8") as file:
            return list(csv.DictReader(file))

    def column(self, key):
        return [row[key] for row in self.results()]

    def starts(self):
        log = self.folder / "starts"
        return [line.split() for line in log.read_text().splitlines()] if log.exists() else []

    def started(self):
        return [name for name, *_ in self.starts()]

    def await_held(self):
        """The process that runs the row named `held`, and its parent."""
        self.wait_until(lambda: "held" in self.started())
        return next((int(pid), int(up)) for name, pid, up in self.starts() if name == "held")

    def release(self):
        (self.folder / "release").touch()

    @staticmethod
    def wait_until(condition):
        for _ in range(3000):
            if condition():
                return
            time.sleep(0.05)
        pytest.fail("the awaited event did not come")


@pytest.fixture
def bench(tmp_path):
    yield (bench := Bench(tmp_path))
    for process in bench.processes:
        process.kill()
        process.communicate(timeout=120)
