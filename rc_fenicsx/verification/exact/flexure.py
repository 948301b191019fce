"""Beams that yield reach their section's capacity."""

from collections.abc import Iterator
from itertools import product

from mpi4py import MPI

from ...analysis.run import check
from ...cases.options import Options
from ...cases.run import load_to_failure
from ...kinds.beam.case import build_case
from ...members import Beam
from ...models import Model
from ...results.comparison import near
from ..study import Finding, capacity


def findings(model: Model) -> Iterator[Finding]:
    steel = {"fy": 500, "rho_v": 0.005, "fyv": 500}
    for h, rho in product((200, 700), (0.005, 0.015)):
        beam = Beam(
            b=200, h=h, d=0.88 * h, a=3.5 * h, fc=30, rho_l=rho, loading="four_point", **steel
        )
        result = load_to_failure(
            build_case(beam, model), beam, Options(keep_fields=False, comm=MPI.COMM_SELF)
        )
        label, section = f"Bending, h = {h} mm, ρ = {100 * rho:g} %", check(beam).entries["flexure"]
        yield near(
            label, capacity(result), section.nominal, share=0.05, unit="kN", source="the section"
        )
