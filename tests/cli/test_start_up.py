"""A command loads only what its member needs, and its haste loses nothing."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

import rc_fenicsx as rc
from rc_fenicsx.formulas.registry import INPUTS
from rc_fenicsx.kinds import registry

LISTING = """
import atexit, json, sys
atexit.register(lambda: print(json.dumps(list(sys.modules)), file=sys.stderr))
from rc_fenicsx.__main__ import script
script()
"""
OTHER_KINDS = [f"rc_fenicsx.kinds.{name}" for name in registry.BUILT_IN if name != "beam"]
NEVER = [
    *OTHER_KINDS,
    *("rc_fenicsx.members.tables", "rc_fenicsx.batch", "rc_fenicsx.fiber"),
    *("rc_fenicsx.solver.forms", "rc_fenicsx.models.digest"),
    *("dolfinx", "mpi4py", "petsc4py.PETSc", "ffcx.compiler", "ffcx.ir", "pycparser", "numpy.ma"),
    *("scipy", "matplotlib", "meshio", "h5py", "openpyxl", "fastapi"),
]
LOGGING_PLUGIN = """
log = open("log.txt", "w")
def note(words):
    log.write(words)
note("never closed")
"""


def loaded_by(*arguments, first=""):
    done = subprocess.run([sys.executable, "-c", first + LISTING, *arguments], capture_output=True)
    assert done.returncode == 0, done.stderr
    return set(json.loads(done.stderr.splitlines()[-1]))


def test_a_beams_run_loads_nothing_that_it_does_not_use():
    loaded_by("run", "beam.toml")  # this compiles
    loaded = loaded_by("run", "beam.toml")
    assert {"ufl", "rc_fenicsx.kinds.beam"} <= loaded
    assert loaded & set(NEVER) == set()
    versions = json.loads(Path("out/beam/result.json").read_text())["versions"]
    assert versions == rc.analyse(rc.read_member("beam.toml")).versions


def test_a_run_that_loads_dolfinx_late_gives_the_same_capacity():
    def capacity(*options):
        loaded = loaded_by("run", "beam.toml", *options)
        return "dolfinx" in loaded, json.loads(Path("out/beam/result.json").read_text())["V_fe"]

    _, alone = capacity()
    assert capacity("--checkpoint", "steps.npz") == (True, alone)
    assert capacity("--solver", "dolfinx") == (True, pytest.approx(alone, rel=0.01))


def test_a_wide_band_loads_dolfinx_for_its_assembler():
    small = "import rc_fenicsx.base.runtime as r\nwith r.dolfinx_on_demand():\n"
    small += "    from rc_fenicsx.solver.fast import systems\nsystems.SMALL_SYSTEM = 0\n"
    assert "dolfinx.fem.petsc" in loaded_by("run", "beam.toml", first=small)


def test_a_users_plugin_finds_dolfinx_loaded():
    Path("plugin.py").write_text("")
    assert "dolfinx" in loaded_by("run", "beam.toml", "--plugin", "plugin.py")


@pytest.mark.parametrize("entry", ["cli import main", "__main__ import script"])
def test_a_run_ends_in_silence_with_all_its_output(entry):
    command = [sys.executable, "-c", f"from rc_fenicsx.{entry} as start; start()"]
    done = subprocess.run([*command, "run", "beam.toml", "--json"], capture_output=True, text=True)
    assert (done.returncode, json.loads(done.stdout)["status"]) == (0, "ok")
    assert done.stderr.splitlines()[-1].startswith("Report: ")


def test_a_beams_check_loads_still_less():
    loaded = loaded_by("check", "beam.toml")
    assert "rc_fenicsx.kinds.beam" in loaded
    assert loaded & {*NEVER, "numpy", "dolfinx", "gmsh"} == set()


@pytest.mark.parametrize(("file", "status"), [("beam.toml", 0), ("missing.toml", 2)])
def test_a_file_that_a_plugin_leaves_open_is_written(file, status):
    Path("plugin.py").write_text(LOGGING_PLUGIN)
    command = [sys.executable, "-m", "rc_fenicsx", "check", file, "--plugin", "plugin.py"]
    assert subprocess.run(command, capture_output=True).returncode == status
    assert Path("log.txt").read_text() == "never closed"


@pytest.mark.parametrize("name", registry.BUILT_IN)
def test_a_built_in_kind_would_pass_the_registration_that_it_skips(name, own_kinds):
    kind = registry.kind_named(name)
    assert kind.name == name
    assert name in INPUTS and not kind.formulas  # the formulas must not wait for a kind to load
    registry.register_kind(kind)
