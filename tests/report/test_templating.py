"""Compiled templates are kept, but nothing depends on that."""

import pytest
from markupsafe import Markup

from rc_fenicsx.report import templating


@pytest.fixture
def page(tmp_path, monkeypatch):
    def in_a_new_process():
        templating._environment.cache_clear()
        return templating.page("<b>", Markup("body"))

    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    yield in_a_new_process
    templating._environment.cache_clear()


@pytest.mark.parametrize("kept", [None, 0, 20, -20])
def test_a_kept_or_truncated_template_gives_the_same_page(page, tmp_path, kept):
    first = page()
    (file,) = (tmp_path / "cache" / "rc-fenicsx" / "templates").iterdir()
    file.write_bytes(file.read_bytes()[:kept])
    assert page() == first
    assert "&lt;b&gt;" in first


def test_a_page_needs_no_cache(page, tmp_path):
    (tmp_path / "cache").write_text("a file, where the folder should be")
    assert "body" in page()
