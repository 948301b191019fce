"""The stock solver takes the user's PETSc options, and leaves none behind."""

import os
import subprocess
import sys
from functools import cache
from pathlib import Path

import numpy as np
import pytest
from mpi4py import MPI  # noqa: F401  # before PETSc
from petsc4py import PETSc

import rc_fenicsx as rc

BEAM = {"type": "beam", "b": 200, "h": 300, "d": 250, "a": 500, "rho_l": 0.03, "fc": 30, "fy": 500}
BEAM |= {"model": "yamaya", "mesh_size": 75}


@pytest.fixture(autouse=True)
def clean_database(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    before = PETSc.Options().getAll()
    yield
    assert PETSc.Options().getAll() == before


def analyse(petsc_options=None, **options):
    return rc.analyse(rc.parse_member(BEAM), petsc_options=petsc_options, **options)


fast = cache(analyse)


def about_petsc(result):
    return [warning for warning in result.warnings if "PETSc" in warning]


@pytest.mark.parametrize(
    ("options", "types"),
    [
        ({"snes_type": "newtonls", "-PC_TYPE": "lu"}, ["newtonls", "preonly", "lu"]),
        ({"rc_snes_linesearch_type": "secant"}, ["qn", "secant", "cholesky"]),
        ({"ksp_type": "cg", "pc_type": "gamg"}, ["qn", "cg", "gamg"]),
        ({"pc_type": "ilu"}, ["gmres", "ilu"]),
        ({"pc_factor_mat_solver_type": "mumps", "mat_mumps_icntl_14": 50}, ["mumps"]),
    ],
    ids=str,
)
def test_the_users_own_solver_runs_and_finds_the_same_capacity(options, types):
    result = analyse(options | {"snes_view": ":view.txt"})
    assert (result.extra["solver"], fast().extra["solver"]) == ("dolfinx", "fast")
    assert result.V_fe == pytest.approx(fast().V_fe, rel=0.01)
    assert not about_petsc(result)
    view = Path("view.txt").read_text()
    assert [name for name in types if f"type: {name}" not in view] == []


def test_the_exact_tangent_finds_the_same_capacity():
    result = analyse(exact_tangent=True)
    assert result.extra["solver"] == "dolfinx"
    assert result.V_fe == pytest.approx(fast().V_fe, rel=0.01)


def test_a_monitor_sees_every_iteration_and_the_result_keeps_the_options():
    result = analyse({"snes_monitor": Path(":monitor.txt"), "snes_qn_m": np.int64(8)})
    lines = Path("monitor.txt").read_text().count("SNES Function norm")
    assert lines >= sum(step.iterations for step in result.steps) > 100
    result.save("out")
    stored = rc.read_result("out").settings["petsc_options"]
    assert stored == {"snes_monitor": ":monitor.txt", "snes_qn_m": "8"}


def test_an_option_without_effect_draws_a_warning():
    result = analyse({"snes_typ": "qn", "snes_rtol": 0.5, "snes_error_if_not_converged": True})
    assert result.V_fe == pytest.approx(fast().V_fe, rel=0.01)
    misspelt, tolerance, error = about_petsc(result)
    assert "snes_typ. Check its spelling" in misspelt
    assert "snes_rtol has no effect" in tolerance
    assert "cut and tried again" in error


def test_a_solver_too_weak_for_the_peak_gives_no_capacity():
    result = analyse({"snes_type": "ksponly"})
    assert (result.status, result.V_fe) == ("not_converged", None)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"snes_type": "newton"}, "SNES type newton"),
        ({"snes_max_it": "many"}, "many has no integer value"),
        ({"pc_factor_mat_solver_type": "mumbs"}, "Could not locate solver type mumbs"),
        ({"snes_type qn": None}, "the key 'snes_type qn'"),
        ("-snes_type qn", "expected a dictionary"),
    ],
    ids=str,
)
def test_a_refusal_names_its_cause(options, words):
    with pytest.raises(rc.InputError, match=words) as refusal:
        analyse(options)
    assert ".c:" not in str(refusal.value)


def test_the_environment_comes_between_our_options_and_the_callers():
    code = f"""
import rc_fenicsx as rc
beam = rc.parse_member({BEAM} | {{"solver": "dolfinx"}})
for number, options in enumerate([{{"pc_type": "cholesky"}}, {{}}]):
    result = rc.analyse(beam, petsc_options=options | {{"snes_view": f":{{number}}"}}, step_scale=4)
print(result.warnings)
"""
    variables = os.environ | {"PETSC_OPTIONS": "-rc_pc_type lu -rc_snes_typ qn"}
    command = [sys.executable, "-c", code]
    done = subprocess.run(command, env=variables, capture_output=True, text=True, check=True)
    assert ["type: lu" in Path(name).read_text() for name in "01"] == [False, True]
    assert "did not use the option snes_typ." in done.stdout
    assert "Option left" not in done.stdout + done.stderr
