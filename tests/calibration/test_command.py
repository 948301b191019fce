"""`rc-fenicsx calibrate` with real workers."""

import json
import shutil
import subprocess
import sys
import time

import pytest

from rc_fenicsx import calibrate, run_batch


def test_a_killed_calibration_goes_on_and_solves_nothing_twice(files):
    rows = files.beams(series=3, each=2)
    rows[3]["name"] = "held"
    options = ["--model", "power", "--plugin", files.plugin, "--fit", "ft,Gf", "--jobs", "1"]
    line = [sys.executable, "-m", "rc_fenicsx", "calibrate", files.table(rows), "--out", files.out]
    line += [*options, "--sample", "6", "--rounds", "1"]
    with subprocess.Popen(line, stderr=subprocess.DEVNULL) as first:
        while first.poll() is None and not any("held" in start for start in files.starts()):
            time.sleep(0.05)
        time.sleep(0.5)  # for the row before it to reach the journal
        first.kill()
    (files.folder / "release").touch()
    done = subprocess.run([*line, "--json"], capture_output=True, text=True, check=True)
    assert json.loads(done.stdout) == json.loads((files.out / "calibration.json").read_bytes())
    assert "Left-out series: 6 of 6" in done.stderr
    others = [start for start in files.starts() if "held" not in start]
    assert len(others) == len(set(others)) == 5 * 4
    shown = subprocess.run(line, capture_output=True, text=True, check=True).stdout
    assert "Slender beams" in shown and "statistics.html" in shown


@pytest.mark.filterwarnings("ignore:The constant")
def test_it_runs_on_dask_and_a_batch_then_takes_the_new_constants(files):
    distributed = pytest.importorskip("distributed")
    table = files.table(files.beams(series=3, each=1, ft=2.5, Gf=1, model="power"))
    local = {"host": "127.0.0.1", "dashboard_address": None, "processes": False}
    local |= {"protocol": "tcp://", "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"}}
    with distributed.LocalCluster(**local, n_workers=1, threads_per_worker=1) as cluster:
        options = {"plugins": [files.plugin], "scheduler": cluster.scheduler_address}
        with pytest.warns(match="--model names the model"):
            calibrate(table, files.out, model="power", fit="ft", rounds=1, **options)
        for expected in (30, 37.5):
            run_batch(table, files.folder / "batch", **options)
            first = files.rows("../batch/results.csv")[0]
            assert float(first["V_fe"]) == pytest.approx(expected, rel=0.005)
            shutil.copy(files.out / "calibration.json", files.folder / "fitted.json")
