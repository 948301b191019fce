import sqlite3
from contextlib import closing, suppress
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest
from hypothesis import given
from hypothesis import strategies as st

from rc_fenicsx import SetupError
from rc_fenicsx.service.limits import Limits, Refusal
from rc_fenicsx.service.store import database
from rc_fenicsx.service.store.database import FILE_NAME, SCHEMA_VERSION, Database
from rc_fenicsx.service.store.jobs import MAX_INTERRUPTIONS, JobStore

MEMBER = {"type": "beam"}
EVENTS = ("claim", "claim", "finish", "fail", "interrupt", "release", "cancel", "restart")


@pytest.fixture
def store(tmp_path):
    with closing(Database(tmp_path)) as opened:
        yield opened


@given(st.lists(st.tuples(st.sampled_from(EVENTS), st.integers(0, 2)), min_size=5, max_size=40))
def test_whatever_happens_a_job_ends_once_and_stays_as_it_ended(events):
    with TemporaryDirectory() as folder, closing(Database(Path(folder))) as store:
        with store.transaction() as sql:
            sql.execute("PRAGMA synchronous=OFF")
        jobs = JobStore(store, Limits())
        ids, ended = [jobs.add(MEMBER).id for _ in range(3)], {}
        for moment, (event, which) in enumerate(events):
            arguments = {
                "claim": [],
                "finish": [ids[which], {"status": "ok", "V_fe": moment}],
                "fail": [ids[which], "why"],
                "interrupt": [ids[which], "why"],
            }.get(event, [ids[which]])
            if event == "restart":
                jobs = JobStore(store, Limits())
            else:
                with suppress(Refusal):
                    getattr(jobs, event)(*arguments)
            for job in map(jobs.get, ids):
                if job.id in ended or job.state not in ("queued", "running"):
                    assert ended.setdefault(job.id, job) == job
        jobs = JobStore(store, Limits())
        while job := jobs.claim():
            jobs.finish(job.id, {"status": "ok"})
        for job in map(jobs.get, ids):
            assert job.state in ("done", "failed", "cancelled")
            assert (job.result is not None) == (job.state == "done")
            assert bool(job.error) == (job.state == "failed")


def test_a_job_that_keeps_bringing_the_server_down_is_given_up(store):
    id = JobStore(store, Limits()).add(MEMBER).id
    for _ in range(MAX_INTERRUPTIONS):
        assert JobStore(store, Limits()).claim().id == id
    job = JobStore(store, Limits()).get(id)
    assert job.state == "failed"
    assert "server ended abruptly" in job.error


def test_clean_stops_are_not_held_against_a_job(store):
    jobs = JobStore(store, Limits())
    id = jobs.add(MEMBER).id
    for _ in range(2 * MAX_INTERRUPTIONS):
        jobs.release(jobs.claim().id)
    assert jobs.get(id).state == "queued"


def test_a_restart_clears_half_written_files_and_nothing_else(store):
    jobs = JobStore(store, Limits())
    done, cut_off = jobs.add(MEMBER).id, jobs.add(MEMBER).id
    for name in (done, cut_off, "notes"):
        jobs.folder(name).mkdir(parents=True)
    jobs.finish(jobs.claim().id, {"status": "ok"})
    jobs.claim()
    JobStore(store, Limits())
    assert {path.name for path in (store.folder / "jobs").iterdir()} == {done, "notes"}


def test_a_second_server_cannot_share_the_folder(store):
    with pytest.raises(SetupError, match="Another server"):
        Database(store.folder)


@pytest.mark.parametrize(
    ("script", "words"),
    [
        (f"PRAGMA user_version={SCHEMA_VERSION + 1}", "Upgrade rc-fenicsx"),
        ("PRAGMA application_id=7", "another program"),
    ],
)
def test_a_newer_or_foreign_database_is_refused_and_left_alone(tmp_path, script, words):
    Database(tmp_path).close()
    with closing(sqlite3.connect(tmp_path / FILE_NAME)) as sql:
        sql.executescript(script)
    before = (tmp_path / FILE_NAME).read_bytes()
    with pytest.raises(SetupError, match=words):
        Database(tmp_path)
    assert (tmp_path / FILE_NAME).read_bytes() == before


def test_a_damaged_database_is_named(tmp_path):
    (tmp_path / FILE_NAME).write_text("not a database, " * 20)
    with pytest.raises(SetupError, match=FILE_NAME):
        Database(tmp_path)


def test_a_later_schema_keeps_the_jobs(tmp_path, monkeypatch):
    with closing(Database(tmp_path)) as store:
        id = JobStore(store, Limits()).add(MEMBER).id
    later = [*database._MIGRATIONS, "ALTER TABLE jobs ADD note TEXT;"]
    monkeypatch.setattr(database, "_MIGRATIONS", later)
    with closing(Database(tmp_path)) as store, store.transaction() as sql:
        assert tuple(sql.execute("SELECT id, note FROM jobs").fetchone()) == (id, None)
        assert sql.execute("PRAGMA user_version").fetchone()[0] == SCHEMA_VERSION + 1
