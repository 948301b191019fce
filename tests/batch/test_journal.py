"""Finished rows are kept as long as all that made them is unchanged, and no longer."""

import errno
import fcntl
import shutil
from contextlib import closing

import pytest

from rc_fenicsx.batch import fingerprint as module
from rc_fenicsx.batch import journal
from rc_fenicsx.batch.fingerprint import fingerprint


@pytest.fixture
def package(tmp_path, monkeypatch):
    """A copy of the package, with `formulas` and `geometry` linked in as in a clone."""
    copy = tmp_path / "package"
    shutil.copytree(module._PACKAGE, copy, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("formulas", "geometry"):
        (copy / name).symlink_to((copy / name).rename(tmp_path / name))
    original = fingerprint([])
    monkeypatch.setattr(module, "_PACKAGE", copy)
    assert fingerprint([]) == original
    return copy


def changes_fingerprint(file):
    before = fingerprint([])
    file.parent.mkdir(exist_ok=True)
    with file.open("a") as text:
        text.write("\n")
    return fingerprint([]) != before


def test_every_kind_of_source_and_data_counts(package):
    sources = [next(package.rglob(pattern)) for pattern in ("*.c", "*.h")]
    others = ("formulas/jsce.py", "geometry/beam.py", "models/fit.csv", "models/report/new.json")
    for file in (*sources, *(package / name for name in others)):
        assert changes_fingerprint(file), file
    before = fingerprint([])
    (package / "models/fit.csv").rename(package / "models/fit2.csv")
    assert fingerprint([]) != before


def test_pages_caches_and_editors_files_do_not_count(package):
    for name in ("report/new.css", "laws/__pycache__/x.pyc", "laws/.base.py.swp", "laws/base.py~"):
        assert not changes_fingerprint(package / name), name


@pytest.mark.parametrize(
    ("target", "source"), [("own_model", "own_model.py"), ("own_model.sub", "own_model/laws.c")]
)
def test_an_installed_models_files_count(tmp_path, monkeypatch, target, source):
    info = tmp_path / "own_model-1.dist-info"
    info.mkdir()
    (info / "METADATA").write_text("Name: own-model\nVersion: 1\n")
    (info / "entry_points.txt").write_text(f"[rc_fenicsx.models]\nown = {target}:MODEL\n")
    (tmp_path / source).parent.mkdir(exist_ok=True)
    (tmp_path / source).write_text("never imported")
    monkeypatch.syspath_prepend(tmp_path)
    assert changes_fingerprint(tmp_path / source)


def rows_found_before_adding_one(directory):
    with closing(journal.Journal(directory, "code", restart=False)) as kept:
        found = kept.finished("stage", 1)
        kept.record("stage", [(b"row", "{}", None)])
    return found


def test_another_gmsh_drops_the_rows(tmp_path, monkeypatch):
    rows_found_before_adding_one(tmp_path)
    assert rows_found_before_adding_one(tmp_path) == {b"row"}
    info = tmp_path / "site" / "gmsh-99.dist-info"
    info.mkdir(parents=True)
    (info / "METADATA").write_text("Name: gmsh\nVersion: 99\n")
    monkeypatch.syspath_prepend(info.parent)
    assert rows_found_before_adding_one(tmp_path) == set()


def test_without_file_locks_the_journal_warns_and_asks_for_none(tmp_path, monkeypatch):
    def no_locks(*_):
        raise OSError(errno.ENOLCK, "No locks available")

    directory = tmp_path / "50% of ?#梁"
    directory.mkdir()
    rows_found_before_adding_one(directory)
    # The lock that this one holds stands for a disk that refuses SQLite every lock.
    with closing(journal.Journal(directory, "code", restart=False)):
        monkeypatch.setattr(fcntl, "lockf", no_locks)
        with pytest.warns(UserWarning, match="no file locks"):
            assert rows_found_before_adding_one(directory) == {b"row"}
    assert [file.name for file in directory.iterdir()] == [journal.FILE_NAME]
