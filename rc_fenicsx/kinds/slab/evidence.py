"""The laboratory tests that a slab is nearest to."""

from ...models.accuracy import SLABS, Evidence
from ...models.families import Family, bars_of
from .member import Slab


def family(slab: Slab) -> Family:
    d, ratio = slab.tension_steel
    values = {"d": d, "ρ in %": 100 * ratio, "span/d": slab.span / d, "c1/d": slab.c1 / d}
    choices = {"support": slab.support, "bars": bars_of(slab)}
    return Family("slabs", values | {"fc": slab.fc}, choices)


def evidence(slab: Slab) -> Evidence:
    differences = ["no tested slab rests on two edges"] * (slab.support == "two_edges")
    return Evidence(SLABS, family(slab).numbers, differences)
