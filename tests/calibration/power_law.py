"""A plugin whose analysis is a formula: V = 10 b/100 · ft · Gf^(a/1000), with ft and Gf as named.

A row's name can make its analysis fail, or wait. Each start is logged in `starts` beside the file.
"""

import sys
import time
from dataclasses import replace
from pathlib import Path

from rc_fenicsx.analysis import run
from rc_fenicsx.batch import tasks
from rc_fenicsx.models import Constant, Model, get_model, register_model
from rc_fenicsx.results.result import Result

HERE = Path(__file__).parent


def build(*, ft, Gf, idle):
    return replace(get_model("yamaya"), effective=lambda c: replace(c, ft=ft, Gf=Gf))


def analyse(member, **options):
    c = get_model(member.model).concrete_properties(member)
    with (HERE / "starts").open("a") as log:
        print(member.name, c.ft, c.Gf, file=log)
    while member.name == "held" and not (HERE / "release").exists():
        time.sleep(0.05)
    V = member.b / 10 * c.ft * c.Gf ** (member.a / 1000)
    if member.name == "stalls":
        return Result(member, "not_converged", "Stalled.", V_lower_bound=V / 1.25)
    if member.name == "no_load":
        return Result(member, "not_converged", "No step converged.")
    mode = "flexure" if member.name == "bends" else "diagonal_tension"
    return Result(member, "ok", V_fe=V, failure_mode=mode)


MODEL = Model.from_constants(
    build, ft=Constant(2.0, 1.0, 8.0), Gf=Constant(1.0, 0.2, 5.0), idle=Constant(1.0, 0.5, 2.0)
)
register_model("power", MODEL.calibrated(HERE / "fitted.json"))

if sys.argv[0].endswith("worker.py"):
    run.analyse, tasks.own_communicator = analyse, lambda: None
