"""A member as the formulas see it: plain numbers in N, mm and MPa."""

from typing import Any

from ..formulas import Bars
from ..formulas.bending import ultimate_moment
from ..members import Beam, Column, HollowColumn, Member, Slab


def formula_inputs(member: Member) -> tuple[dict[str, Any], list[str]]:
    """The value of every argument that a formula may name, and the assumptions behind them."""
    inputs: dict[str, Any] = {
        "fc": member.fc,
        "fy": member.fy,
        "ft": member.ft,
        "Es": member.Es,
        "dg": member.dg,
        "h": member.h,
        "V_Ed": None if member.V_Ed is None else 1000 * member.V_Ed,
    }
    notes = list(member.cautions)
    match member:
        case Beam():
            inputs |= _beam(member, notes)
        case Column():
            inputs |= _column(member, notes)
        case Slab():
            inputs |= _slab(member)
        case HollowColumn():
            keys = ("b", "t", "length", "bar_area", "cover", "angle", "second_order")
            inputs |= {key: getattr(member, key) for key in keys} | {"N": 1000 * member.N}
    return inputs, notes


def _beam(beam: Beam, notes: list[str]) -> dict[str, Any]:
    main, *others = bars = tuple(Bars(layer.depth, layer.area, layer.fy) for layer in beam.bars)
    area, d = main.area, main.depth
    if lower := [layer for layer in others if layer.depth > beam.h / 2]:
        area += sum(layer.area for layer in lower)
        d = sum(layer.area * layer.depth for layer in (main, *lower)) / area
        notes.append(
            f"The main bars and the layers below mid-depth count as {area:.0f} mm² of tension "
            f"steel at d = {d:.1f} mm. Sato's formula and flexure take each layer where it is."
        )
    return _section(beam, bars) | {
        "d": d,
        "a": beam.a,
        "r": min(beam.load_plate, beam.support_plate),
        "rho_l": area / (beam.b * d),
        "rho_h": beam.rho_h,
        "fyh": beam.fyh or 0.0,
    }


def _column(column: Column, notes: list[str]) -> dict[str, Any]:
    cut = column.cutoff_fraction or 0.0
    rho_l = column.rho_l * (1 - cut)
    if cut:
        notes.append(f"The shear formulas count only the bars above the cut-off: ρ = {rho_l:.4g}.")
    area = rho_l * column.b * column.d
    bars = (Bars(column.d, area, column.fy), Bars(column.h - column.d, area, column.fy))
    return _section(column, bars) | {
        "d": column.d,
        "a": column.length,
        "r": 0.0,
        "rho_l": rho_l,
        "rho_h": 0.0,
        "fyh": 0.0,
        "cutoff_height": column.cutoff_height,
        "cutoff_fraction": cut,
    }


def _section(member: Beam | Column, bars: tuple[Bars, ...]) -> dict[str, Any]:
    Mu = None
    if member.N:
        Mu = ultimate_moment(b=member.b, h=member.h, fc=member.fc, bars=bars, Es=member.Es)
    return {
        "kind": member.type,
        "b": member.b,
        "bars": bars,
        "rho_v": member.rho_v,
        "fyv": member.fyv or 0.0,
        "N": 1000 * member.N,
        "Mu": Mu,
    }


def _slab(slab: Slab) -> dict[str, Any]:
    rho_x, rho_y = slab.ratios
    c2, width = slab.c2 or slab.c1, slab.width or slab.span
    return {
        "d": slab.d,
        "rho_l": rho_x if rho_x == rho_y else (rho_x * rho_y) ** 0.5,
        "rho_x": rho_x,
        "rho_y": rho_y,
        "column": slab.column,
        "c1": slab.c1,
        "c2": c2,
        "support": slab.support,
        "span": slab.span,
        "width": width,
        "clearance": min(slab.span - slab.c1, width - c2) / 2,
    }
