"""What users stored with a release still opens, whole. See released/README.md."""

import csv
import io
import json

import numpy as np
import pytest
from fastapi.testclient import TestClient

import rc_fenicsx
from rc_fenicsx.service.app import create_app
from rc_fenicsx.service.context import open_service
from rc_fenicsx.service.limits import Limits

KINDS = ["beam", "slab", "column", "hollow_column"]


def lost(then, now, path=""):
    """The places where `now` lacks or changes something of `then`. It may add keys."""
    if isinstance(then, dict) and isinstance(now, dict):
        pairs = [(f"{path}.{key}", value, now.get(key, ...)) for key, value in then.items()]
    elif isinstance(then, list) and isinstance(now, list) and len(then) == len(now):
        pairs = [(f"{path}[{i}]", *both) for i, both in enumerate(zip(then, now, strict=True))]
    else:
        return [] if then == now else [path]
    return [place for where, old, new in pairs for place in lost(old, new, where)]


def test_a_loss_is_noticed_and_an_addition_is_not():
    then = {"a": [1, {"b": None}], "c": 2}
    assert lost(then, {"a": [1, {"b": None, "new": 0}], "c": 2}) == []
    assert lost(then, {"a": [1, {}], "c": 3}) == [".a[1].b", ".c"]


@pytest.mark.parametrize("kind", KINDS)
def test_a_result_and_its_member_file_open_whole_and_give_a_report(stored, kind):
    then = json.loads((stored / f"{kind}.json").read_text())
    result = rc_fenicsx.read_result(stored / f"{kind}.json")
    assert lost(then, result.to_dict()) == []
    assert result.member == rc_fenicsx.read_member(stored / f"{kind}.toml")
    assert f"{then['V_fe']:.1f}"[:3] in result.save(stored / "again").read_text("utf-8")


@pytest.mark.parametrize("kind", ["beam", "slab"])
def test_an_interrupted_analysis_resumes_and_ends_as_it_would_have(stored, kind):
    then, file = rc_fenicsx.read_result(stored / f"{kind}.json"), stored / f"{kind}.checkpoint"
    with np.load(file) as archive:
        saved = archive["0.attempts"]
    now = rc_fenicsx.analyse(then.member, checkpoint=file)
    with np.load(file) as archive:
        assert len(archive["0.attempts"]) > len(saved)
        assert np.array_equal(archive["0.attempts"][: len(saved)], saved)
    # Another processor rounds differently, which docs/limits.md puts at under 1 %.
    assert now.V_fe == pytest.approx(then.V_fe, rel=0.01)


def test_the_service_answers_from_its_old_data_folder_as_it_did(stored):
    answers = json.loads((stored / "answers.json").read_text())
    with open_service(stored / "service", Limits(), workers=0, plugins=()) as service:
        client = TestClient(create_app(service, token=None), base_url="http://127.0.0.1:8000")
        for url, then in answers.items():
            now = client.get(url)
            if url.endswith(".csv"):
                tables = (list(csv.DictReader(io.StringIO(text))) for text in (then, now.text))
                assert lost(*tables) == [], url
            else:
                assert lost(then, now.text if "/files/" in url else now.json()) == [], url
        [done] = [job["id"] for job in answers["/api/jobs"]["jobs"] if job["state"] == "done"]
        report = (stored / "service" / "jobs" / done / "report.html").read_bytes()
        assert client.get(f"/api/jobs/{done}/files/report.html").content == report
