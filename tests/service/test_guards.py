"""Other hosts appear here only as text in headers and arguments: nothing connects to one."""

import pytest
import uvicorn
from fastapi.testclient import TestClient

from rc_fenicsx import InputError
from rc_fenicsx.service import server
from rc_fenicsx.service.access import TOKEN_VARIABLE, token_for
from rc_fenicsx.service.limits import Limits

TOKEN = "a-token-for-these-tests"
BEARER = {"authorization": f"Bearer {TOKEN}"}


@pytest.fixture(autouse=True)
def no_token_of_the_users(monkeypatch):
    monkeypatch.delenv(TOKEN_VARIABLE, raising=False)


def test_only_this_machines_names_are_answered(client):
    expected = {
        200: ["localhost", "LOCALHOST:8000", "127.0.0.1:1", "[::1]:8000"],
        403: ["other.example", "localhost.other.example", "127.0.0.1.other.example:8000"],
        400: ["", "localhost@other.example", "localhost:port"],
    }
    for status, hosts in expected.items():
        for host in hosts:
            assert client.get("/api/health", headers={"host": host}).status_code == status, host


@pytest.mark.parametrize(
    "headers",
    [
        {"origin": "https://other.example"},
        {"origin": "http://127.0.0.1:8001"},
        {"origin": "null"},
        {"sec-fetch-site": "cross-site", "sec-fetch-dest": "image"},
        {"sec-fetch-site": "same-site", "sec-fetch-dest": "iframe"},
    ],
)
def test_another_sites_page_can_neither_read_nor_write(client, beam, headers):
    assert client.get("/api/jobs", headers=headers).status_code == 403
    assert client.post("/api/jobs", json=beam, headers=headers).status_code == 403
    assert client.get("/api/jobs").json()["total"] == 0


@pytest.mark.parametrize("host", ["checker.example", "127.0.0.1:8000"])
def test_a_proxy_that_changes_the_host_is_told_the_cure(open_client, beam, host):
    client, page = open_client(token=TOKEN), BEARER | {"origin": "https://checker.example:8443"}
    refused = client.post("/api/check", json=beam, headers=page | {"host": host})
    assert refused.status_code == 403
    assert "Host header on unchanged, with its port" in refused.json()["detail"]
    cured = client.post("/api/check", json=beam, headers=page | {"host": "checker.example:8443"})
    assert cured.status_code == 200


def test_our_own_page_and_a_followed_link_pass(client, beam):
    own = {"origin": "http://127.0.0.1:8000", "sec-fetch-site": "same-origin"}
    assert client.post("/api/jobs", json=beam, headers=own).status_code == 202
    link = {"sec-fetch-site": "cross-site", "sec-fetch-dest": "document"}
    page = client.get("/jobs", headers=link)
    assert page.status_code == 200
    assert "default-src 'none'" in page.headers["content-security-policy"]
    assert client.post("/api/jobs", json=beam, headers=link).status_code == 403


def test_a_large_request_is_refused_whether_or_not_it_states_its_size(open_client):
    client = open_client(member_bytes=1000, table_bytes=5000)
    for body in (b" " * 1001, iter([b" " * 600] * 2)):
        response = client.post("/api/check", content=body)
        assert response.status_code == 413
        assert "limit of 0.001 MB" in response.json()["detail"]
    assert client.post("/api/check", content=b" " * 1000).status_code == 422
    assert client.post("/api/batches", files={"table": b" " * 5000}).status_code == 413


def test_with_a_token_every_route_needs_it(open_client):
    client = open_client(token=TOKEN)
    paths = client.get("/openapi.json", headers=BEARER).json()["paths"]
    routes = [(method, path) for path, methods in paths.items() for method in methods]
    routes += [("get", "/openapi.json"), ("get", "/page/jobs/1"), ("post", "/page/sign-in")]
    for method, path in routes:
        for wrong in ({}, {"authorization": f"Bearer {TOKEN}x"}, {"authorization": b"Bearer \xe9"}):
            assert client.request(method, path, headers=wrong).status_code == 401, path
    assert client.get("/static/..%2Fapi%2Fjobs").status_code == 404
    named = BEARER | {"host": "checker.example"}
    assert client.get("/api/jobs", headers=named).status_code == 200


def test_signing_in_gives_a_cookie_that_other_sites_cannot_use(open_client, beam):
    client = open_client(token=TOKEN)
    assert "HttpOnly" in client.post("/page/sign-in", headers=BEARER).headers["set-cookie"]
    assert client.post("/api/jobs", json=beam).status_code == 202
    foreign = {"origin": "https://other.example"}
    assert client.post("/api/jobs", json=beam, headers=foreign).status_code == 403


@pytest.mark.parametrize("host", ["127.0.0.1", "localhost", "::1"])
def test_loopback_needs_no_token(host, tmp_path):
    assert token_for(host, tmp_path) is None


@pytest.mark.parametrize("host", ["0.0.0.0", "::", "", "192.0.2.1", "checker.example"])
def test_any_other_address_gets_a_lasting_private_token(host, tmp_path):
    token = token_for(host, tmp_path)
    assert len(token) >= 32
    assert token_for(host, tmp_path) == token
    assert (tmp_path / "token").stat().st_mode & 0o077 == 0


def test_a_weak_token_is_refused(monkeypatch, tmp_path):
    monkeypatch.setenv(TOKEN_VARIABLE, "secret")
    with pytest.raises(InputError, match="16 to 512"):
        token_for("127.0.0.1", tmp_path)


def test_serving_on_another_address_demands_the_token(monkeypatch, tmp_path, capsys):
    """The socket is swapped for one on loopback, and the app is asked in this process."""
    listen, statuses = server._listen, []

    def ask(self, sockets):
        client = TestClient(self.config.app, base_url="http://127.0.0.1")
        bearer = {"authorization": f"Bearer {(tmp_path / 'token').read_text().strip()}"}
        statuses.extend(client.get("/api/jobs", headers=h).status_code for h in ({}, bearer))

    monkeypatch.setattr(server, "_listen", lambda host, port: listen("127.0.0.1", 0))
    monkeypatch.setattr(server.signal, "signal", lambda number, handler: None)
    monkeypatch.setattr(uvicorn.Server, "run", ask)
    server.serve(host="checker.example", port=0, data=tmp_path, workers=0, limits=Limits())
    assert statuses == [401, 200]
    told = capsys.readouterr().err
    assert str(tmp_path / "token") in told
    assert (tmp_path / "token").read_text().strip() not in told
