"""The stock solver as a part of a long process: it is interrupted, fails, and runs again."""

import csv
import gc
import signal

import pytest
from mpi4py import MPI  # noqa: F401  # before PETSc
from petsc4py import PETSc

import rc_fenicsx as rc
from rc_fenicsx.solver.forms.problem import FormsBackend

BEAM = {"type": "beam", "b": 200, "h": 300, "d": 250, "a": 500, "rho_l": 0.03, "fc": 30, "fy": 500}
BEAM |= {"model": "yamaya", "mesh_size": 75, "solver": "dolfinx"}


def analyse(**options):
    return rc.analyse(rc.parse_member(BEAM), step_scale=4, **options)


def left_behind():
    """PETSc's callbacks would keep a back end, and all its memory, for ever."""
    gc.collect()
    return sum(type(each) is FormsBackend for each in gc.get_objects()), PETSc.Options().getAll()


def raising(error):
    def function(*_):
        raise error

    return function


def test_no_way_of_ending_leaves_anything_behind(monkeypatch):
    before, capacity = left_behind(), analyse().V_fe
    with pytest.raises(ZeroDivisionError):
        analyse(progress=raising(ZeroDivisionError))
    for options in ({"snes_type": "newton"}, {"pc_factor_mat_solver_type": "mumbs"}):
        with pytest.raises(rc.InputError):
            analyse(petsc_options=options)
    for callback in ("_on_residual", "_on_jacobian", "_on_test", "_on_direction"):
        with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
            patch.setattr(FormsBackend, callback, lambda *_: signal.raise_signal(signal.SIGINT))
            analyse()
    assert analyse().V_fe == capacity
    assert left_behind() == before


def test_a_batch_runs_a_row_again_when_its_solver_has_changed(tmp_path):
    def capacity(solver):
        with (tmp_path / "beam.csv").open("w", newline="") as file:
            csv.writer(file).writerows([BEAM, (BEAM | {"solver": solver}).values()])
        rc.run_batch(tmp_path / "beam.csv", tmp_path / "out", jobs=1)
        [row] = csv.DictReader((tmp_path / "out/results.csv").read_text("utf-8").splitlines())
        return float(row["V_fe"])

    found = {solver: capacity(solver) for solver in ("auto", "dolfinx")}
    assert found["auto"] != found["dolfinx"] == rc.analyse(rc.parse_member(BEAM)).V_fe
