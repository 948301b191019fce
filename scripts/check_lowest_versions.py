"""Show that the lower bounds in pyproject.toml are true: install exactly those, and use them.

What they bring in turn comes at its newest version, as it would for a user.
"""

import csv
import json
import os
import re
import subprocess
import sys
import tempfile
import tomllib
import urllib.request
from contextlib import chdir, contextmanager
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[1]
EXTRAS = ("dolfinx", "dask")
COMMAND = str(Path(sys.executable).with_name("rc-fenicsx"))
BEAM = {"type": "beam", "b": 300, "h": 550, "d": 500, "a": 1500, "fc": 30, "fy": 500, "rho_l": 0.01}
NIWA = 134.9  # kN, for that beam, by hand
TABLE = [[*BEAM, "V_test"], [*BEAM.values(), 130], [*BEAM.values(), 140]]


def lowest_versions() -> list[str]:
    project = tomllib.loads((CHECKOUT / "pyproject.toml").read_text())["project"]
    optional = [each for extra in EXTRAS for each in project["optional-dependencies"][extra]]
    return [each.replace(">=", "==", 1) for each in (*project["dependencies"], *optional)]


def install_and_use() -> None:
    with tempfile.TemporaryDirectory() as scratch, chdir(scratch):
        python = str(Path("venv/bin/python").absolute())
        subprocess.run(["git", "clone", "--quiet", CHECKOUT, "source"], check=True)
        subprocess.run([sys.executable, "-m", "venv", "venv"], check=True)
        pip = [python, "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
        package = f"./source[{','.join(EXTRAS)}]"
        subprocess.run([*pip, "--no-compile", package, *lowest_versions()], check=True)
        variables = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
        subprocess.run([python, Path(__file__).resolve(), "--use"], env=variables, check=True)


def command(*arguments: str, status: int = 0) -> str:
    done = subprocess.run([COMMAND, *arguments], capture_output=True, text=True, timeout=600)
    output = done.stdout + done.stderr
    assert done.returncode == status and "Traceback" not in output, (arguments, output)
    return done.stdout


def expect_niwa(result: dict) -> None:
    assert round(float(result["V_niwa_slender"]), 1) == NIWA, result


def use_commands() -> None:
    assert command("--version").strip()
    for name in ("check", "run", "batch", "calibrate", "serve", "verify"):
        assert name in command("--help")
        assert "--help" in command(name, "--help")
    Path("beam.toml").write_text("".join(f"{key} = {value!r}\n" for key, value in BEAM.items()))
    expect_niwa(json.loads(command("check", "beam.toml", "--json")))
    assert str(NIWA) in command("check", "beam.toml", "--html", "sheet.html")
    assert json.loads(command("check", "--json", status=2))["status"] == "invalid"
    command("check", "absent.toml", status=2)
    result = json.loads(command("run", "source/demos/beam_2.toml", "--out", "run", "--json"))
    assert result["status"] == "ok" and Path("run/report.html").stat().st_size, result


def use_tables() -> None:
    import openpyxl
    from distributed import LocalCluster

    workbook = openpyxl.Workbook()
    for row in TABLE:
        workbook.active.append(row)
    workbook.save("table.xlsx")
    Path("table.csv").write_text("".join(",".join(map(str, row)) + "\n" for row in TABLE))
    local = {"host": "127.0.0.1", "dashboard_address": None, "n_workers": 1}
    with LocalCluster(**local, threads_per_worker=1) as cluster:
        for kind, options in ("xlsx", []), ("csv", ["--scheduler", cluster.scheduler_address]):
            command("batch", f"table.{kind}", "--out", kind, "--formulas-only", *options)
            first, _ = csv.DictReader(Path(kind, "results.csv").read_text("utf-8").splitlines())
            expect_niwa(first)
            assert Path(kind, "statistics.html").stat().st_size


def use_calibration() -> None:
    header, *rows = TABLE
    lines = [[*header, "series", "mesh_size"], *([*row, row[-1], 140] for row in rows)]
    Path("tests.csv").write_text("".join(",".join(map(str, line)) + "\n" for line in lines))
    options = ["--model", "yamaya", "--fit", "ft_factor", "--rounds", "1", "--out", "fit", "--json"]
    found = json.loads(command("calibrate", "tests.csv", *options))
    assert found["tables"]["tests"]["count"] == 2 and found["constants"]["ft_factor"]["fitted"]


def use_mesh_file() -> None:
    import meshio

    from rc_fenicsx.plugin import read_mesh

    corners = [[0.0, 0.0], [300.0, 0.0], [300.0, 300.0], [0.0, 300.0]]
    meshio.write_points_cells("square.xdmf", corners, [("quad", [[0, 1, 2, 3]])])
    assert read_mesh("square.xdmf").cells.shape == (1, 4)


@contextmanager
def service():
    """A function that sends a request to a server of our own."""
    arguments = [COMMAND, "serve", "--port", "0", "--data", "data", "--workers", "1"]
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with subprocess.Popen(arguments, stderr=subprocess.PIPE, text=True) as server:
        try:
            said = ""
            while not (address := re.search(r"Serving on (http://127\.0\.0\.1:\d+)", said)):
                said += (line := server.stderr.readline())
                assert line, said

            def request(path: str, body: str = "", kind: str = "application/json") -> str:
                data, headers = body.encode() or None, {"content-type": kind}
                asked = urllib.request.Request(address[1] + path, data, headers)
                return direct.open(asked, timeout=120).read().decode()

            yield request
        finally:
            server.terminate()


def use_service() -> None:
    with service() as request:
        expect_niwa(json.loads(request("/api/check", json.dumps(BEAM))))
        assert "<html" in request("/")
        assert "/api/jobs" in json.loads(request("/openapi.json"))["paths"]
        job = json.loads(request("/api/jobs", json.dumps(BEAM)))["id"]
        assert "fc = 30" in request(f"/api/jobs/{job}/files/member.toml")
        part = 'Content-Disposition: form-data; name="table"; filename="table.csv"'
        form = f"--cut\r\n{part}\r\n\r\n{Path('table.csv').read_text()}\r\n--cut--\r\n"
        assert json.loads(request("/api/batches", form, "multipart/form-data; boundary=cut"))["id"]


if __name__ == "__main__":
    if "--use" in sys.argv:
        use_commands()
        use_tables()
        use_calibration()
        use_mesh_file()
        use_service()
        print("These lowest versions work:", *lowest_versions())
    else:
        install_and_use()
