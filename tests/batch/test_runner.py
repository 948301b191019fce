import shutil
import signal
from pathlib import Path

import pytest

from rc_fenicsx import InputError, SetupError, check, read_table, run_batch
from rc_fenicsx.batch import journal


def test_formulas_only_gives_each_row_its_own_check_in_order(bench):
    bench.write(*({"name": f"B{n}", "fc": 20 + n / 20} for n in range(600)), laboratory="007")
    summary = bench.run(formulas_only=True, jobs=2, plugins=[])
    table, rows = read_table(bench.table), bench.results()
    assert summary.counts == {"ok": 600}
    assert [row["name"] for row in rows] == [f"B{n}" for n in range(600)]
    assert {(row["V_fe"], row["laboratory"]) for row in rows} == {("", "007")}
    for index in (0, 499, 599):
        for id, entry in check(table.member(table.rows[index])).entries.items():
            assert float(rows[index][f"V_{id}"]) == entry.nominal


def test_a_bad_row_a_crash_and_a_runaway_each_cost_one_row_and_are_counted(bench):
    bench.write("A", {"d": 0.25}, "crash", "held", "rising", "killed_once", "B", V_test=90)
    summary = bench.run(time_limit=3)
    failed = ["invalid", "not_converged", "not_converged", "no_peak"]
    assert bench.column("status") == ["ok", *failed, "ok", "ok"]
    assert bench.column("V_fe") == ["60.0", "", "", "", "", "60.0", "60.0"]
    assert bench.column("V_lower_bound")[4] == "50.0"
    assert bench.column("V_brittle") == ["30.0", ""] + 5 * ["30.0"]
    _, bad, crash, runaway, *_ = bench.column("message")
    assert bad.startswith(f"{bench.table}, row 3: d = 0.25")
    assert "exit status 7" in crash and "time limit of 3 s" in runaway
    fe = summary.statistics.predictors[0]
    assert (fe.id, fe.failed, fe.valid_rows.count, fe.valid_rows.mean) == ("fe", 4, 3, 1.5)
    assert summary.plots.is_file()

    bench.release()
    before = len(bench.started())
    bench.run(time_limit=3)
    assert bench.started()[before:] == ["crash"]
    bench.run(time_limit=60)
    assert bench.started()[before:] == ["crash", "crash", "held"]


def test_a_crash_among_the_formulas_costs_one_row(bench):
    bench.write("A", {"fc": 13}, "B")
    bench.run(formulas_only=True)
    assert bench.column("status") == ["ok", "not_converged", "ok"]


def test_only_changed_rows_run_again(bench):
    bench.write("A", "B", "C", "C")
    bench.run()
    assert bench.started() == ["A", "B", "C"]
    bench.write("C", "D", {"name": "A", "fc": 40}, "B", remark="new")
    assert bench.run().reused == 2
    assert bench.started()[3:] == ["D", "A"]
    assert bench.column("V_fe") == ["60.0", "60.0", "80.0", "60.0"]


@pytest.mark.parametrize("cause", ["restart", "plugin", "journal"])
def test_earlier_rows_are_dropped_when_they_cannot_be_trusted(bench, cause):
    bench.write("A")
    bench.run()
    if cause == "plugin":
        Path(bench.plugin).write_text(Path(bench.plugin).read_text() + "# changed\n")
    if cause == "journal":
        (bench.out / journal.FILE_NAME).write_text("damaged " * 100)
    assert bench.run(restart=cause == "restart").counts == {"ok": 1}
    assert bench.started() == ["A", "A"]


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGKILL])
def test_a_stopped_batch_goes_on_where_it_was(bench, stop):
    bench.write("A", "B", "held", "C")
    process = bench.start("--jobs", "1")
    bench.await_held()
    with pytest.raises(SetupError, match="Another batch"):
        bench.run()
    process.send_signal(stop)
    _, errors = process.communicate(timeout=120)
    if stop == signal.SIGINT:
        assert process.returncode == 1
        assert "goes on from here" in errors and "Traceback" not in errors
    assert not (bench.out / "results.csv").exists()
    bench.release()
    assert bench.run().counts == {"ok": 4}
    assert bench.started() == ["A", "B", "held", "held", "C"]


def test_text_stays_text_and_takes_no_result_column(bench):
    bench.write("=1+1", "$x$", "梁, 1", status="@cast", offset="-5", V_flexure="1")
    bench.run(formulas_only=True, plugins=[])
    assert bench.column("name") == ["'=1+1", "$x$", "梁, 1"]
    first = bench.results()[0]
    assert (first["status"], first["input_status"], first["offset"]) == ("ok", "'@cast", "-5")
    assert first["input_V_flexure"] == "1" != first["V_flexure"]


def test_statistics_of_an_earlier_table_do_not_stay(bench):
    bench.write("A")
    bench.out.mkdir()
    (bench.out / "statistics.csv").write_text("earlier")
    assert bench.run(formulas_only=True, plugins=[]).statistics is None
    assert not (bench.out / "statistics.csv").exists()


def test_the_table_is_never_overwritten(bench):
    bench.write("A")
    table = shutil.copy(bench.table, bench.folder / "results.csv")
    with pytest.raises(InputError, match="would be overwritten"):
        run_batch(table, bench.folder)
    with pytest.raises(InputError, match="needs a directory"):
        run_batch(table, table)
    assert table.read_bytes() == bench.table.read_bytes()
