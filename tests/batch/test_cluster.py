import json
import signal
import socket
import subprocess
import sys

import psutil
import pytest

from rc_fenicsx import InputError, SetupError

cluster = pytest.importorskip("distributed") and pytest.importorskip("rc_fenicsx.batch.cluster")
ON_LOOPBACK = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")


@pytest.fixture
def dask(bench):
    """Starts a scheduler and some workers; returns the address and the processes."""

    def start(*arguments):
        file = ("--scheduler-file", bench.folder / "scheduler.json")
        command = [sys.executable, "-m", "dask", *arguments, *file, *ON_LOOPBACK]
        bench.processes.append(subprocess.Popen(command, stderr=subprocess.DEVNULL))
        return bench.processes[-1]

    def start_all(count):
        scheduler, file = start("scheduler", "--port", "0"), bench.folder / "scheduler.json"
        alone = ("--nthreads", "1", "--no-nanny", "--local-directory", bench.folder)
        workers = [start("worker", *alone) for _ in range(count)]
        bench.wait_until(lambda: file.exists() and file.read_text().rstrip().endswith("}"))
        address = json.loads(file.read_text())["address"]
        with cluster.distributed.Client(address) as client:
            client.wait_for_workers(count, timeout=120)
        return address, scheduler, workers

    return start_all


def has_ended(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def without_times(rows):
    return [row | {"seconds": ""} for row in rows]


def test_a_cluster_that_loses_a_worker_gives_the_local_results(bench, dask):
    real = ({"name": f"real{fc}", "fc": fc} for fc in (25, 35))
    bench.write("A", "held", "crash", {"d": 0.25}, *real, "B")
    address, _, workers = dask(2)
    batch = bench.start("--scheduler", address)
    row_process, its_worker = bench.await_held()
    next(worker for worker in workers if worker.pid == its_worker).kill()
    bench.wait_until(lambda: has_ended(row_process))
    bench.release()
    _, errors = batch.communicate(timeout=120)
    assert batch.returncode == 0, errors
    ran_held = [int(parent) for name, _, parent in bench.starts() if name == "held"]
    assert sorted(ran_held) == sorted(worker.pid for worker in workers)

    on_cluster = bench.results()
    assert bench.column("status") == ["ok", "ok", "not_converged", "invalid", "ok", "ok", "ok"]
    assert bench.run(restart=True).reused == 0
    assert without_times(bench.results()) == without_times(on_cluster)


def test_a_killed_batch_frees_the_workers_and_a_lost_scheduler_is_told(bench, dask):
    bench.write("A", "held")
    address, scheduler, _ = dask(1)
    batch = bench.start("--scheduler", address, "--jobs", "1")
    row_process, _ = bench.await_held()
    batch.kill()
    bench.wait_until(lambda: has_ended(row_process))

    batch = bench.start("--scheduler", address)
    bench.wait_until(lambda: bench.started() == ["A", "held", "held"])
    scheduler.send_signal(signal.SIGKILL)
    _, errors = batch.communicate(timeout=120)
    assert batch.returncode == 1
    assert "scheduler was lost" in errors and "Traceback" not in errors


def test_a_scheduler_that_does_not_answer_is_named(bench, monkeypatch):
    monkeypatch.setattr(cluster, "_CONNECT_SECONDS", 0.3)
    bench.write("A")
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{silent.getsockname()[1]}"
        with pytest.raises(SetupError, match=f"No Dask scheduler answers at {address}"):
            bench.run(scheduler=address)
    assert not bench.out.exists()


@pytest.mark.parametrize("address", ["", "nonsense://"])
def test_a_malformed_address_is_bad_input(bench, address):
    bench.write("A")
    with pytest.raises(InputError, match="expected an address"):
        bench.run(scheduler=address)
