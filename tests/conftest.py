"""Property tests draw the same few examples on every run; `--hypothesis-profile=thorough` digs."""

import os
import signal

import pytest
from hypothesis import HealthCheck, settings

_untimed = settings(deadline=None, suppress_health_check=[HealthCheck.too_slow], database=None)
settings.register_profile("quick", _untimed, derandomize=True, max_examples=50)
settings.register_profile("thorough", _untimed, derandomize=False, max_examples=2000)
settings.load_profile("quick")

# A test tool brings lxml, and openpyxl would prefer it to the parser that users have.
os.environ.setdefault("OPENPYXL_LXML", "False")

# A run in the background inherits an ignored Ctrl-C, and would pass it on to the commands it tests.
signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture
def own_kinds(monkeypatch):
    """The kinds that the test registers are gone after it."""
    from rc_fenicsx.formulas import registry as formulas
    from rc_fenicsx.kinds import registry as kinds

    for module, name in ((kinds, "_kinds"), (formulas, "INPUTS"), (formulas, "_formulas")):
        monkeypatch.setattr(module, name, dict(getattr(module, name)))
