import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import gmsh
import pytest

from rc_fenicsx import SetupError, analyse, read_member
from rc_fenicsx.geometry.column import mesh_column
from rc_fenicsx.geometry.reading.files import read_file

GEOMETRY = Path(__file__).parents[2] / "geometry"


def cell_count(length=400):
    return len(mesh_column(b=200, h=400, d=350, length=length, size=100).cell_groups["concrete"])


def test_a_callers_session_is_left_as_it_was(capfd):
    gmsh.initialize(readConfigFiles=False, interruptible=False)
    try:
        gmsh.model.add("mine")
        gmsh.model.geo.addPoint(1, 2, 3)
        gmsh.model.geo.synchronize()
        gmsh.option.setNumber("Mesh.ElementOrder", 2)
        models = gmsh.model.list()
        assert cell_count() == 16
        assert (gmsh.model.getCurrent(), gmsh.model.list()) == ("mine", models)
        assert gmsh.model.getEntities() == [(0, 1)]
        assert gmsh.option.getNumber("Mesh.ElementOrder") == 2
    finally:
        gmsh.finalize()
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize(
    ("module", "words"),
    [
        ("raise ModuleNotFoundError('No module named gmsh')", "pip install gmsh.*ARM.*python-gmsh"),
        ("raise OSError('libGLU.so.1: cannot open')", "libGLU.so.1.*apt-get install libglu1-mesa"),
        ("# It found no library.", "pip install gmsh"),
    ],
)
def test_a_gmsh_that_does_not_load_is_named_with_the_cure(tmp_path, monkeypatch, module, words):
    (tmp_path / "gmsh.py").write_text(module)
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.delitem(sys.modules, "gmsh")
    with pytest.raises(SetupError, match=words):
        analyse(read_member(GEOMETRY.parent / "demos" / "beam_2.toml"))


def test_threads_mesh_side_by_side():
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(cell_count, range(100, 900, 100))) == list(range(4, 36, 4))


def test_signal_handlers_locale_and_path_survive():
    code = """
import locale, os, signal
from rc_fenicsx.geometry.column import mesh_column
state = lambda: (locale.setlocale(locale.LC_ALL), os.popen("echo $PATH").read())
signal.signal(signal.SIGTERM, lambda *_: print("handled"))
before = state()
mesh_column(b=200, h=400, d=350, length=400, size=100)
assert state() == before
signal.raise_signal(signal.SIGPIPE)
signal.raise_signal(signal.SIGTERM)
"""
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert (done.returncode, done.stdout, done.stderr) == (0, "handled\n", "")


@pytest.mark.parametrize(
    ("start", "options"),
    [
        ([GEOMETRY / "beam.py"], "--a 500 --bar-depths 260 40 --load-plate 80 --support-plate 80"),
        ([GEOMETRY / "slab.py"], "--d 250 --column circle --c1 300 --support circle --span 2000"),
        (["-m", "rc_fenicsx.geometry.column"], "--b 300 --d 260 --length 900"),
    ],
)
def test_each_script_runs_alone(tmp_path, start, options):
    arguments = f"{options} --h 300 --size 100 --out out.msh".split()
    subprocess.run([sys.executable, *start, *arguments], cwd=tmp_path, check=True)
    mesh = read_file(tmp_path / "out.msh")
    assert len(mesh.cell_groups["concrete"]) > len(mesh.cell_groups["load_plate"]) > 0
    assert len(mesh.node_groups["load"]) > 0
