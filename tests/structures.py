"""Small structures for the stock solver. As a script, it resumes or solves those named."""

import json
import sys
from contextlib import suppress
from dataclasses import replace

import numpy as np

from rc_fenicsx import laws
from rc_fenicsx.plugin import (
    Bar,
    Displacement,
    Field,
    Pressure,
    Pull,
    Region,
    Stage,
    Structure,
    Support,
    TaggedMesh,
    Weight,
    analyse_structure,
)

SOLID, STEEL = laws.Elastic(30_000.0, 0.2), laws.ElasticPlasticSteel(200_000.0, 500.0)


def strip(columns, rows):
    """400 × 100 × 100 and elastic, held at its left end."""
    x, y = np.meshgrid(np.linspace(0, 400, columns + 1), np.linspace(0, 100, rows + 1))
    index = np.arange(x.size).reshape(x.shape)
    corners = index[:-1, :-1], index[:-1, 1:], index[1:, 1:], index[1:, :-1]
    mesh = TaggedMesh(
        "quadrilateral",
        np.column_stack([x.ravel(), y.ravel()]),
        np.stack(corners, axis=-1).reshape(-1, 4),
        cell_groups={"all": np.arange(columns * rows)},
        node_groups={"left": index[:, 0], "right": index[:, -1], "top": index[-1]},
    )
    supports = Support("left", 0), Support("left", 1)
    return Structure(mesh=mesh, regions=(Region("all", SOLID),), supports=supports, thickness=100)


def pull_out():
    bond = laws.ModelCodeBond.from_strength(30)
    bar = Bar([(310, 20), (400, 70)], 200, STEEL, bond=bond)
    tendon = Bar([(0, 85), (400, 85)], 50, STEEL, bond=bond, prestress=300, anchored=(True, True))
    stage = Stage(forces=[Pull(bar, 1000)])
    return replace(strip(6, 2), bars=[bar, tendon], stages=[stage])


def pressed(degree=1, columns=6, rows=2):
    """The tip goes down and up again, under a pressure. Only the first cell has smeared bars."""
    plain = strip(columns, rows)
    solid = Region("all", replace(SOLID, E=Field(lambda x: 30_000 + 10 * x[:, 0])))
    return replace(
        plain,
        regions=(solid, Region([0], laws.Rebar(STEEL, 0.05, (1, 0)))),
        forces=(Weight("all", 1),),
        stages=[
            Stage(forces=[Pressure("top", 1)], control=Displacement("right", 1, -1), to=[8, 6])
        ],
        degree=degree,
    )


def lifting():
    """It bends over three supports, and lifts from the first."""
    plain = pressed()
    return replace(plain, supports=(*plain.supports, Support([1, 2, 3], 1, lifts=True)))


def two_cells():
    """A short way, since ranks that share a core are slow."""
    stage = Stage(forces=[Pressure("top", 1)], control=Displacement("right", 1, -1), to=[0.01])
    bar = Bar([(0, 90), (400, 90)], 100, STEEL)
    return replace(pressed(1, 2, 1), bars=[bar], forces=(), stages=[stage])


STRUCTURES = {
    "pull-out": pull_out,
    "pressure": pressed,
    "quadratic": lambda: pressed(2),
    "lifting": lifting,
    "two cells": two_cells,
}


def solve(name, change=lambda structure: {}, **options):
    """What must not depend on the number of ranks."""
    structure = STRUCTURES[name]()
    structure = replace(structure, **change(structure))
    result = analyse_structure(structure, limit=10, step_scale=4, **options)
    last = result.fields.snapshots[-1]
    return {
        "largest load": max(step.V for step in result.steps),
        "load factors": [step.extra.get("load_factor", 0) for step in result.steps],
        "work": result.extra["energy_balance"]["work"],
        "reactions": list(result.extra["reactions"].values()),
        "displacement": last.displacement.ravel().tolist(),
        "stress": last.cell_data["stress"].ravel().tolist(),
        "bar stress": [stress for bar in last.bars for stress in bar.stress.tolist()],
    }


def interrupt(name, steps, **options):
    left = iter(range(steps - 1, -1, -1))

    def progress(step):
        if not next(left):
            raise KeyboardInterrupt

    with suppress(KeyboardInterrupt):
        solve(name, progress=progress, **options)


if __name__ == "__main__":
    from mpi4py import MPI

    found = {name: solve(name, checkpoint=f"{name}.npz") for name in sys.argv[1:]}
    if (everyones := MPI.COMM_WORLD.gather(found)) is not None:
        print(json.dumps(everyones))
