"""The laws of demos/new_law.py work wherever ours do."""

import ast
import csv
import json
import os
import runpy
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from rc_fenicsx import analyse, fiber, parse_member, plugin
from rc_fenicsx.verification.exact.blocks import block

DEMO = Path(__file__).parents[2] / "demos" / "new_law.py"
BEAM = {"type": "beam", "b": 200, "h": 300, "d": 260, "a": 500, "rho_l": 0.03, "fc": 25}
BEAM |= {"fy": 400, "mesh_size": 75, "model": "mine"}


@pytest.fixture
def mine():
    return runpy.run_path(str(DEMO))["MINE"]


def command(*arguments, folder):
    return subprocess.run(
        [sys.executable, "-m", "rc_fenicsx", *arguments],
        cwd=folder,
        env=os.environ | {"PYTHONPATH": str(folder)},
        capture_output=True,
        text=True,
        check=True,
    ).stdout


def test_each_law_has_at_most_30_lines():
    classes = [n for n in ast.parse(DEMO.read_text("utf-8")).body if isinstance(n, ast.ClassDef)]
    assert [node.end_lineno - node.lineno < 29 for node in classes] == [True] * 4


def test_a_cube_crushes_along_the_new_curve(mine):
    structure = plugin.Structure(
        mesh=block((100, 100, 100), (1, 1, 1), "hexahedron"),
        regions=(plugin.Region("all", mine.concrete(parse_member(BEAM))),),
        supports=(
            plugin.Support("x0", 0),
            *(plugin.Support(np.arange(8), axis) for axis in (1, 2)),
        ),
        push=plugin.Push("x1", 0),
    )
    last = plugin.analyse_structure(structure, limit=3).steps[-1]
    fall = (last.deflection - 0.2) * 25 / (8.77 * 25**0.5)
    assert fall > 0.2
    assert pytest.approx(250 * np.exp(-np.pi * fall**2), rel=1e-3) == last.V


def test_a_fiber_section_hardens_with_the_new_steel(mine):
    bars = [fiber.Bar(y, z, 100) for y in (-65, 65) for z in (-40, 40)]
    materials = fiber.Materials(fc=30, fy=400, model=mine)
    section = fiber.Section(fiber.box_walls(b=100, h=150, t=20), bars, materials)
    stress = 400 + (0.05 - 0.002) * 200_000 * 1000 / 201_000
    assert pytest.approx(400 * stress, rel=1e-3) == section.at(strain=0.05).N


def test_run_takes_a_file_and_batch_an_entry_point(mine, tmp_path):
    expected = analyse(parse_member(BEAM)).V_fe
    assert expected != pytest.approx(
        analyse(parse_member(BEAM | {"model": "yamaya"})).V_fe, rel=0.01
    )

    (tmp_path / "beam.json").write_text(json.dumps(BEAM))
    printed = command("run", "beam.json", "--json", "--plugin", str(DEMO), folder=tmp_path)
    assert json.loads(printed)["V_fe"] == pytest.approx(expected, rel=1e-4)

    (tmp_path / "my_laws.py").write_bytes(DEMO.read_bytes())
    (info := tmp_path / "my_laws-1.dist-info").mkdir()
    (info / "METADATA").write_text("Name: my-laws\nVersion: 1\n")
    (info / "entry_points.txt").write_text("[rc_fenicsx.models]\ninstalled = my_laws:MINE\n")
    row = BEAM | {"model": "installed"}
    (tmp_path / "beams.csv").write_text(f"{','.join(row)}\n{','.join(map(str, row.values()))}\n")
    command("batch", "beams.csv", "--out", "table", folder=tmp_path)
    with (tmp_path / "table" / "results.csv").open(encoding="utf-8-sig") as results:
        assert float(next(csv.DictReader(results))["V_fe"]) == pytest.approx(expected, rel=1e-3)
