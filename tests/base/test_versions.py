"""A DOLFINx that is missing, or of another version, gets one message."""

import importlib
import sys

import pytest

from rc_fenicsx import SetupError
from rc_fenicsx.base.runtime import require_dolfinx
from rc_fenicsx.cli import main


@pytest.fixture(autouse=True)
def checked_anew():
    require_dolfinx()
    require_dolfinx.cache_clear()


@pytest.mark.parametrize("version", ["0.10.0", "0.12.0.dev0", "0.110.0"])
def test_the_plugin_names_both_versions(version, monkeypatch):
    monkeypatch.setattr("dolfinx.__version__", version)
    monkeypatch.delitem(sys.modules, "rc_fenicsx.plugin", raising=False)
    with pytest.raises(SetupError, match=rf"DOLFINx {version} is not supported.*DOLFINx 0\.11"):
        importlib.import_module("rc_fenicsx.plugin")


def test_a_missing_dolfinx_says_how_to_get_it(monkeypatch):
    monkeypatch.setitem(sys.modules, "dolfinx", None)
    with pytest.raises(SetupError, match=r"needs DOLFINx.*\[dolfinx\]"):
        require_dolfinx()


def test_the_command_line_prints_it_without_a_traceback(request, monkeypatch, capfd, tmp_path):
    member = request.config.rootpath / "demos" / "beam_2.toml"
    monkeypatch.setattr("dolfinx.__version__", "0.9.0")
    monkeypatch.setattr(sys, "argv", ["rc-fenicsx", "run", str(member), "--out", str(tmp_path)])
    with pytest.raises(SystemExit, match="1"):
        main()
    message = capfd.readouterr().err
    assert message.count("DOLFINx 0.9.0 is not supported") == 1
    assert "Traceback" not in message
