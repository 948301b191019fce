"""What was stored with version 1 of `recommended` stays with it, and new work gets the newest."""

import csv
import io
import json
import shutil
import sqlite3
import time
from contextlib import closing, contextmanager
from dataclasses import replace
from pathlib import Path

import pytest
from fastapi.testclient import TestClient

import rc_fenicsx as rc
from rc_fenicsx import models
from rc_fenicsx.batch import journal
from rc_fenicsx.models import registry
from rc_fenicsx.models.rules import PRESET_RULES
from rc_fenicsx.report.document import html_report
from rc_fenicsx.report.figures import member_drawing
from rc_fenicsx.service.app import create_app
from rc_fenicsx.service.context import open_service
from rc_fenicsx.service.limits import Limits

NEWEST = PRESET_RULES["recommended"].version
ROUNDING = 0.01  # of another processor; see docs/limits.md


def first(member):
    return member.model_copy(update={"model": "recommended_v1"})


def about_versions(warnings):
    return [warning for warning in warnings if "version 1 of the model" in warning]


@pytest.mark.parametrize("kind", ["beam", "slab", "column"])
def test_recommended_v1_gives_what_the_release_gave(stored, kind):
    then = rc.read_result(stored / f"{kind}.json")
    now = rc.analyse(first(then.member))
    assert now.V_fe == pytest.approx(then.V_fe, rel=ROUNDING)
    numbers = {key: x for key, x in then.settings.items() if isinstance(x, int | float)}
    assert {key: now.defaults[key] for key in numbers} == pytest.approx(numbers)


def test_a_stored_result_names_version_1_and_keeps_its_own_claims(stored):
    result = rc.read_result(stored / "beam.json")
    assert (result.model, result.model_version) == ("recommended", 1)
    for shown in (str(result), html_report(result)):
        assert "recommended, version 1 (now recommended_v1)" in " ".join(shown.split())
    again = rc.read_result(result.save(stored / "again").parent)
    assert again.model_version == 1
    assert again.extra["accuracy"] == json.loads((stored / "beam.json").read_text())["accuracy"]


def test_a_stored_slab_is_drawn_with_the_overhang_that_it_had(stored, monkeypatch):
    longer = replace(PRESET_RULES["recommended"], slab_overhang=2)
    monkeypatch.setitem(PRESET_RULES, "recommended", longer)
    result = rc.read_result(stored / "slab.json")
    then, now = (member_drawing(x).svg for x in (first(result.member), result.member))
    assert then != now and then in html_report(result)


def test_a_stored_member_file_gets_the_newest_version_and_so_does_its_new_checkpoint(stored):
    beam, file = rc.read_member(stored / "beam.toml"), stored / "new.checkpoint"
    begun, resumed = (rc.analyse(beam, checkpoint=file) for _ in range(2))
    assert begun.model_version == resumed.model_version == NEWEST
    assert resumed.V_fe == begun.V_fe and not about_versions(resumed.warnings)


def test_an_old_checkpoint_resumes_with_version_1_each_time_and_says_so(stored):
    then, file = rc.read_result(stored / "beam.json"), stored / "beam.checkpoint"
    beam = rc.read_member(stored / "beam.toml")
    named = rc.analyse(first(beam), checkpoint=shutil.copy(file, stored / "copy"))
    assert not about_versions(named.warnings)
    for _ in range(2):
        now = rc.analyse(beam, checkpoint=file)
        assert (now.member, now.model_version) == (beam, 1)
        assert now.V_fe == pytest.approx(then.V_fe, rel=ROUNDING)
        assert now.extra["accuracy_note"] == named.extra["accuracy_note"]
        [warning] = about_versions(now.warnings)
        assert str(file) in warning and f"anew with version {NEWEST}, delete" in warning


def test_an_old_checkpoint_is_refused_to_another_member_and_to_a_newer_model_of_ones_own(
    stored, monkeypatch
):
    beam, file = rc.read_member(stored / "beam.toml"), stored / "beam.checkpoint"
    with pytest.raises(rc.InputError, match=r"belongs to 'B1'.*delete it\.$"):
        rc.analyse(beam.model_copy(update={"fc": 31}), checkpoint=file)
    mine = replace(models.get_model("recommended"), band="volume")
    monkeypatch.setattr(registry, "_registered", {"mine": mine})
    with pytest.raises(rc.InputError, match="written with version 1"):
        rc.analyse(beam.model_copy(update={"model": "mine"}), checkpoint=file)


def test_an_old_checkpoint_does_not_choose_the_model_of_a_fiber_beam(stored):
    keys = {"model": "recommended", "mesh_size": 400}
    column = rc.read_member(stored / "hollow_column.toml").model_copy(update=keys)
    result = rc.analyse(column, checkpoint=stored / "beam.checkpoint", step_scale=4)
    assert result.model_version == NEWEST and not about_versions(result.warnings)


def test_an_old_journal_gives_no_row_to_a_batch(tmp_path):
    table, out = tmp_path / "beams.csv", tmp_path / "out"
    table.write_text("type,b,h,d,a,rho_l,fc,fy,mesh_size\nbeam,200,300,260,800,0.02,30,500,100\n")
    out.mkdir()
    shutil.copy(Path(__file__).with_name("released") / "journal.sqlite", out / journal.FILE_NAME)
    rc.run_batch(table, out, jobs=1)
    [row] = csv.DictReader(io.StringIO((out / "results.csv").read_text("utf-8")))
    assert (row["model"], row["model_version"]) == ("recommended", str(NEWEST))


@contextmanager
def serving(folder, workers):
    with open_service(folder, Limits(), workers=workers, plugins=()) as service:
        yield TestClient(create_app(service, token=None), base_url="http://127.0.0.1:8000")


def ended(client, id):
    for _ in range(2400):
        if (job := client.get(f"/api/jobs/{id}").json())["state"] not in ("queued", "running"):
            return job
        time.sleep(0.1)
    pytest.fail("the job did not end")


def test_the_service_finishes_old_jobs_with_version_1_and_new_ones_with_the_newest(stored):
    with closing(sqlite3.connect(stored / "service" / "jobs.sqlite")) as sql, sql:
        done = "SELECT id, batch FROM jobs WHERE state = 'done' ORDER BY batch"
        (single, _), (row, batch) = sql.execute(done)
        cut_off = "state = 'running', finished = NULL, headline = NULL, result = NULL"
        sql.execute(f"UPDATE jobs SET {cut_off} WHERE id = ?", [row])
    with serving(stored / "service", workers=1) as client:
        then = client.get(f"/api/jobs/{single}").json()
        assert (then["result"]["model"], then["result"]["model_version"]) == ("recommended", 1)
        assert "from version 1 of recommended" in client.get(f"/page/jobs/{single}").text
        new = client.post("/api/jobs", json=then["member"]).json()["id"]
        assert ended(client, new)["result"]["model_version"] == NEWEST
        assert "from version" not in client.get(f"/page/jobs/{new}").text
        result = ended(client, row)["result"]
        assert result["V_fe"] == pytest.approx(then["result"]["V_fe"], rel=ROUNDING)
        assert "submit it again" in about_versions(result["warnings"])[0]
        table = client.get(f"/api/batches/{batch}/files/results.csv").text
        assert next(csv.DictReader(io.StringIO(table)))["model_version"] == "1"
