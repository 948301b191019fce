import csv
import json
import subprocess
import sys
from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree

import meshio
import numpy as np
import pytest

from rc_fenicsx.analysis.stored import read_result
from rc_fenicsx.base.atomic import write_atomically
from rc_fenicsx.base.errors import InputError
from rc_fenicsx.report.files import OUTPUT_NAMES
from rc_fenicsx.results.result import Step

STORED_V1 = Path(__file__).with_name("result_v1.json")


def test_save_writes_the_announced_files_and_no_others(made_up, tmp_path):
    report = made_up.save(tmp_path / "new" / "folder")
    assert report == tmp_path / "new" / "folder" / "report.html"
    assert {path.name for path in report.parent.iterdir()} == set(OUTPUT_NAMES)


def test_json_has_flat_keys_and_tells_inputs_from_defaults(made_up, tmp_path):
    made_up.extra = {"torsion": np.float32(0.5), "twist": float("nan"), "V_fe": 999.0}
    made_up.save(tmp_path)
    stored = json.loads((tmp_path / "result.json").read_text(), parse_constant=pytest.fail)
    assert stored == made_up.to_dict()
    flat = {"name": "B1", "status": "ok", "V_fe": 150, "deflection": 2, "torsion": 0.5}
    assert stored.items() >= {**flat, "twist": None, "format_version": 1}.items()
    assert stored["inputs"].items() >= {"type": "beam", "fc": 30}.items()
    assert stored["defaults"].items() >= {"ft": 2.6, "Es": 200_000, "load_plate": 78}.items()
    assert not stored["inputs"].keys() & stored["defaults"].keys()
    assert [step["residual"] for step in stored["steps"]] == [s.residual for s in made_up.steps]
    assert stored["versions"]["numpy"] == np.__version__


def test_a_failed_run_has_no_capacity_however_it_is_made(made_up):
    with pytest.raises(ValueError, match="no capacity"):
        replace(made_up, status="no_peak")
    made_up.status = "not_converged"
    assert made_up.to_dict()["V_fe"] is None
    assert "Capacity" not in str(made_up)


@pytest.mark.parametrize("own_mesh", [False, True])
def test_a_stored_result_reads_back_the_same(made_up, tmp_path, own_mesh):
    made_up.steps[1].extra["rotation"] = 0.01
    made_up.extra = {"V_niwa_deep": 140.0}
    if own_mesh:
        made_up.member, made_up.extra["name"] = None, "壁"
    made_up.save(tmp_path)
    again = read_result(tmp_path)
    assert again.to_dict() == made_up.to_dict()
    assert (again.member, again.steps) == (made_up.member, made_up.steps)


def test_a_result_opens_without_the_plugin_that_made_it(tmp_path):
    stored = json.loads(STORED_V1.read_text())
    stored["inputs"]["model"] = "never_loaded"
    (tmp_path / "result.json").write_text(json.dumps(stored))
    assert read_result(tmp_path).member.model == "never_loaded"


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('"format_version": 1', '"format_version": 2', "upgrade"),
        ('"rc-fenicsx-result"', '"other"', "no rc-fenicsx result"),
        ('"steps"', '"stops"', "lacks the key 'steps'"),
        ('"ok"', '"fine"', "status 'fine'"),
        ('"ok"', '"no_peak"', "no capacity"),
        ('"V_fe": 100.0', '"V_fe": "high"', "V_fe"),
        ('"V": 50.0', '"V": null', "V"),
        ("}", "", "not JSON"),
    ],
)
def test_a_damaged_result_is_refused_with_its_cause(tmp_path, old, new, cause):
    path = tmp_path / "damaged.json"
    path.write_text(STORED_V1.read_text().replace(old, new))
    with pytest.raises(InputError, match=f"damaged.json: .*{cause}"):
        read_result(path)


def test_the_curve_has_a_row_per_step_at_full_precision(made_up, tmp_path):
    made_up.steps.append(Step(1 / 3, np.float64(2 / 3), 1e-5, 2, {"twist": 0.25}))
    made_up.save(tmp_path)
    rows = list(csv.DictReader((tmp_path / "curve.csv").read_text().splitlines()))
    assert [float(row["V"]) for row in rows] == [step.V for step in made_up.steps]
    assert [row["twist"] for row in rows] == [""] * 5 + ["0.25"]


@pytest.mark.parametrize(
    ("cell_type", "counts", "in_meshio"),
    [
        ("triangle", (3, 2), "triangle"),
        ("quadrilateral", (3, 2), "quad"),
        ("tetrahedron", (3, 2, 1), "tetra"),
        ("hexahedron", (3, 2, 1), "hexahedron"),
    ],
)
def test_meshio_reads_every_step(made_up, grid, fields_on, tmp_path, cell_type, counts, in_meshio):
    mesh, dim = grid(cell_type, counts), len(counts)
    made_up.fields = fields_on(mesh)
    made_up.save(tmp_path)
    listed = list(ElementTree.parse(tmp_path / "fields.pvd").iter("DataSet"))
    for entry, snapshot in zip(listed, made_up.fields.snapshots, strict=True):
        read = meshio.read(tmp_path / entry.get("file"))
        assert int(entry.get("timestep")) == snapshot.step
        assert read.field_data["V"] == made_up.steps[snapshot.step].V
        assert np.array_equal(read.points[:, :dim], mesh.points)
        assert np.array_equal(read.cells_dict[in_meshio], mesh.cells)
        moved = np.pad(snapshot.displacement, [(0, 0), (0, 3 - dim)])
        np.testing.assert_allclose(read.point_data["displacement"], moved, rtol=1e-6)
        for name, values in snapshot.cell_data.items():
            stored = read.cell_data[name][0]
            np.testing.assert_allclose(stored[:, :dim] if values.ndim > 1 else stored, values, 1e-6)


def test_saving_again_leaves_nothing_of_the_earlier_run_but_keeps_users_files(made_up, tmp_path):
    made_up.save(tmp_path)
    (tmp_path / "fields" / "step_notes.vtu").write_text("mine")
    replace(made_up, fields=None).save(tmp_path)
    assert not (tmp_path / "fields.pvd").exists()
    assert [path.name for path in (tmp_path / "fields").iterdir()] == ["step_notes.vtu"]


def test_a_report_that_fails_costs_no_figures_and_leaves_no_stale_page(made_up, tmp_path):
    made_up.save(tmp_path)
    with pytest.raises(KeyError):
        replace(made_up, V_fe=149.0, extra={"accuracy": {"mean": 1}}).save(tmp_path)
    assert read_result(tmp_path).V_fe == 149
    assert not (tmp_path / "report.html").exists()


def test_a_full_disk_leaves_the_old_file_whole(tmp_path, monkeypatch):
    path = tmp_path / "result.json"
    path.write_text("old")

    def half_written(self, data):
        self.write_text("ne")
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(Path, "write_bytes", half_written)
    with pytest.raises(OSError, match=r"No space.*result\.json"):
        write_atomically(path, "new")
    assert [(each.name, each.read_text()) for each in tmp_path.iterdir()] == [(path.name, "old")]


def test_reports_load_nothing_heavy(tmp_path):
    script = """
import sys
from rc_fenicsx import check, read_result
result = read_result(sys.argv[1])
result.check = check(result.member)
str(result), result.save(sys.argv[2])
print(sorted({"dolfinx", "gmsh", "matplotlib", "scipy"} & set(sys.modules)))
"""
    command = [sys.executable, "-c", script, STORED_V1, tmp_path]
    assert subprocess.run(command, capture_output=True, text=True, check=True).stdout == "[]\n"
