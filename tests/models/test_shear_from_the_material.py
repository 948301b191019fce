"""The default model's capacity follows from its laws, and from no rule on the member."""

import pytest

from rc_fenicsx import analyse, laws, plugin
from rc_fenicsx.geometry.beam import mesh_beam
from rc_fenicsx.members import Beam, Slab
from rc_fenicsx.models import get_model

BEAM = {"b": 300, "h": 550, "d": 500, "fc": 30, "fy": 500, "rho_l": 0.02}


def test_every_member_gets_the_laws_of_its_concrete_alone():
    model = get_model("recommended")
    plan = {"column": "circle", "c1": 200, "support": "circle", "span": 1600}
    slab = Slab(h=150, d=120, fc=30, fy=500, rho_l=0.01, **plan)
    for member in (Beam(**BEAM, a=500), Beam(**BEAM, a=2000), slab):
        assert model.concrete(member) == model.laws(fc=30).concrete


@pytest.mark.parametrize("a", [750, 1250, 2000])
def test_a_mesh_of_ones_own_has_the_members_capacity(a):
    given, size = get_model("recommended").laws(fc=30, fy=500), 550 / 12
    mesh = mesh_beam(h=550, a=a, bar_depths=[500], load_plate=150, support_plate=150, size=size)
    row = mesh.points[mesh.cells[mesh.cell_groups["bars_0"]], 1]
    structure = plugin.Structure(
        mesh=mesh,
        thickness=300,
        regions=(
            plugin.Region("concrete", given.concrete),
            plugin.Region(["load_plate", "support_plate"], laws.Elastic(200_000, 0.3)),
            plugin.Region("bars_0", laws.Rebar(given.steel, 10 / (row.max() - row.min()), (1, 0))),
        ),
        supports=(plugin.Support("support", 1), plugin.Support("symmetry", 0)),
        push=plugin.Push("load", 1),
    )
    own, member = plugin.analyse_structure(structure, limit=a / 50), analyse(Beam(**BEAM, a=a))
    assert own.V_fe == pytest.approx(member.V_fe, rel=0.05)
    assert member.V_fe == max(step.V for step in member.steps)


@pytest.mark.parametrize("stirrups", [0.1, 0.25, 0.4])  # ρv fyv in MPa; Eurocode's least is 0.44
def test_light_stirrups_add_no_more_than_the_flattest_truss(stirrups):
    bare = analyse(Beam(**BEAM, a=1750))
    light = analyse(Beam(**BEAM, a=1750, rho_v=stirrups / 500, fyv=500))
    assert light.V_fe - bare.V_fe <= 2.5 * stirrups * 300 * 0.9 * 500 / 1e3
    assert light.failure_mode in ("diagonal_tension", "shear_compression")
