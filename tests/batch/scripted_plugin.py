"""A plugin under which a row's name says how its analysis goes.

Each start is logged, with the process and its parent, in the file `starts` beside the plugin.
"""

import os
import signal
import sys
import time
from pathlib import Path

from rc_fenicsx.analysis import run
from rc_fenicsx.batch import tasks
from rc_fenicsx.formulas import register_formula
from rc_fenicsx.results.result import Result

HERE = Path(__file__).parent
real_analyse, real_communicator = run.analyse, tasks.own_communicator


def analyse(member, **options):
    with (HERE / "starts").open("a") as log:
        print(member.name, os.getpid(), os.getppid(), file=log)
    if member.name == "crash":
        os._exit(7)
    if member.name == "killed_once" and not (HERE / "killed").exists():
        (HERE / "killed").touch()
        signal.raise_signal(signal.SIGKILL)
    while member.name == "held" and not (HERE / "release").exists():
        time.sleep(0.05)
    if member.name == "rising":
        return Result(member, "no_peak", "Still rising.", V_lower_bound=50.0)
    if member.name.startswith("real"):
        return real_analyse(member, **options | {"comm": real_communicator()})
    return Result(member, "ok", V_fe=2 * member.fc)


def brittle(*, fc):
    if fc == 13:
        os._exit(7)
    return 1000 * fc


if sys.argv[0].endswith("worker.py"):
    run.analyse, tasks.own_communicator = analyse, lambda: None
    register_formula(kinds="beam", source="Test")(brittle)
