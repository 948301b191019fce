"""The service never reads a path from a request, whichever kind names one."""

import json

import pytest
import tomli_w

from rc_fenicsx.kinds.registry import all_kinds

WITH_PATHS = [kind for kind in all_kinds(with_paths=True).values() if kind.path_keys]
REFUSAL = "tables and the service do not take it"


@pytest.mark.parametrize("kind", WITH_PATHS, ids=lambda kind: kind.name)
def test_every_route_refuses_the_kind_and_none_offers_it(client, beam, kind, tmp_path):
    for spelling in (kind.name, f" {kind.name.upper()}"):
        keys = {"type": spelling, **kind.example, kind.path_keys[0]: str(tmp_path / "own.geo")}
        routes = ("/api/check", "/api/jobs", "/page/preview", "/page/save", "/page/open")
        answers = [client.post(route, content=json.dumps(keys)) for route in routes]
        answers.append(client.post("/page/open", content=tomli_w.dumps(keys)))
        table = {"table": ("t.csv", f"type,fc,fy,mesh\n{spelling},30,500,own.geo\n")}
        for options in ({}, {"type": spelling}, {"set": f"type={spelling}"}):
            answers.append(client.post("/api/batches", files=table, data=options))
        for answer in answers:
            assert (answer.status_code, REFUSAL in answer.text) == (422, True), answer.text

    rows = (beam.keys(), beam.values(), (beam | {"type": kind.name}).values())
    mixed = {"table": ("t.csv", "".join(",".join(map(str, row)) + "\n" for row in rows))}
    batch = client.post("/api/batches", files=mixed, data={"formulas_only": "true"})
    assert REFUSAL in client.get(f"{batch.headers['location']}/files/results.csv").text
    for route in ("/", "/openapi.json", "/api/examples"):
        assert (page := client.get(route)).is_success and kind.name not in page.text.lower()
