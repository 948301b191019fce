"""Beams that yield reach their section's capacity."""

from collections.abc import Iterator
from itertools import product

from mpi4py import MPI

from ...analysis import beam as beam_analysis
from ...analysis.crosscheck import check
from ...analysis.options import Options
from ...members import Beam
from ...models import Model
from ..checks import near
from ..study import Finding, capacity


def findings(model: Model) -> Iterator[Finding]:
    steel = {"fy": 500, "rho_v": 0.005, "fyv": 500}
    for h, rho in product((200, 700), (0.005, 0.015)):
        beam = Beam(
            b=200, h=h, d=0.88 * h, a=3.5 * h, fc=30, rho_l=rho, loading="four_point", **steel
        )
        result = beam_analysis.analyse(beam, model, Options(keep_fields=False, comm=MPI.COMM_SELF))
        label, section = f"Bending, h = {h} mm, ρ = {100 * rho:g} %", check(beam).entries["flexure"]
        yield near(
            label, capacity(result), section.nominal, share=0.05, unit="kN", source="the section"
        )
