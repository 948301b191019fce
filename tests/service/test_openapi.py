"""Schemathesis sends what our own OpenAPI document describes, and much that it does not."""

import threading

import pytest
import schemathesis
import uvicorn
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from schemathesis import GenerationMode
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi.checks import (
    content_type_conformance,
    response_schema_conformance,
    status_code_conformance,
)

from rc_fenicsx.service.app import create_app
from rc_fenicsx.service.context import open_service
from rc_fenicsx.service.examples import starters
from rc_fenicsx.service.limits import Limits
from rc_fenicsx.service.server import _listen
from rc_fenicsx.service.tables import Upload

TABLE = b"type,b,h,d,a,rho_l,fc,fy\nbeam,200,300,260,500,0.02,30,400\n"
CHECKS = [
    not_a_server_error,
    status_code_conformance,
    content_type_conformance,
    response_schema_conformance,
]


@pytest.fixture(scope="module")
def service(tmp_path_factory):
    """No workers, or every member that happens to be valid would be analysed."""
    with open_service(tmp_path_factory.mktemp("data"), Limits(), workers=0) as opened:
        yield opened


@pytest.fixture(scope="module")
def document(service):
    server = uvicorn.Server(uvicorn.Config(create_app(service, token=None), log_level="warning"))
    with _listen("127.0.0.1", 0) as listener:
        url = f"http://127.0.0.1:{listener.getsockname()[1]}/openapi.json"
        thread = threading.Thread(target=server.run, args=[[listener]])
        thread.start()
        try:
            yield schemathesis.openapi.from_url(url)
        finally:
            server.should_exit = True
            thread.join()


def test_every_answer_is_documented_and_none_is_a_server_error(document, service):
    table = service.tables.read(Upload(name="table.csv", contents=TABLE))
    statuses = set()

    @settings(max_examples=settings.default.max_examples // 5, suppress_health_check=HealthCheck)
    @given(data=st.data())
    def probe(operation, data):
        mode = data.draw(st.sampled_from(GenerationMode))
        case = data.draw(operation.as_strategy(generation_mode=mode))
        statuses.add(case.call_and_validate(checks=CHECKS).status_code)
        if "{id}" in case.path:  # a made-up id finds nothing, so ask again for one that exists
            if "batches" in case.path:
                case.path_parameters["id"] = service.batches.add(table, formulas_only=True).id
            else:
                case.path_parameters["id"] = service.jobs.add(starters()[0]).id
            statuses.add(case.call_and_validate(checks=CHECKS).status_code)

    for found in document.get_all_operations():
        probe(found.ok())
    assert {200, 204, 404, 409, 422} <= statuses
    assert not {401, 403} & statuses
