"""The service on a disk that SQLite cannot rely on."""

import errno
import fcntl
import sqlite3
import warnings
from contextlib import closing
from types import SimpleNamespace

import psutil
import pytest

from rc_fenicsx import SetupError
from rc_fenicsx.service.store.database import FILE_NAME, Database


@pytest.mark.parametrize("code", [errno.ENOLCK, errno.ENOSYS, errno.EOPNOTSUPP])
def test_a_folder_without_locks_is_refused_with_the_cure(tmp_path, monkeypatch, code):
    def no_locks(*_):
        raise OSError(code, "no")

    monkeypatch.setattr(fcntl, "flock", no_locks)
    with pytest.raises(SetupError, match=r"no file locks.*--data.*local disk"):
        Database(tmp_path)


def test_a_lock_that_sqlite_cannot_take_is_named(tmp_path, monkeypatch):
    connect = sqlite3.connect
    monkeypatch.setattr(sqlite3, "connect", lambda path, **more: connect(path, timeout=0, **more))
    with closing(connect(tmp_path / FILE_NAME)) as other:
        other.execute("BEGIN EXCLUSIVE")
        with pytest.raises(SetupError, match="Another program holds it, or its locks fail"):
            Database(tmp_path)


def test_only_the_folders_own_disk_counts_as_a_network_disk(tmp_path, monkeypatch):
    kinds = {tmp_path.resolve(): "nfs4", tmp_path.resolve() / "local": "ext4"}
    mounts = [SimpleNamespace(mountpoint=str(path), fstype=kind) for path, kind in kinds.items()]
    monkeypatch.setattr(psutil, "disk_partitions", lambda all: mounts)
    with pytest.warns(UserWarning, match=r"network disk \(nfs4\).*--data"):
        Database(tmp_path / "data").close()
    with warnings.catch_warnings(action="error"):
        Database(tmp_path / "local" / "data").close()
