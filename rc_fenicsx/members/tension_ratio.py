"""How much steel crosses a member's bending cracks."""

from .kinds import Beam, Column, Slab


def tension_ratio(member: Beam | Column | Slab) -> float:
    """Over b d: a beam's main bars and other layers in its lower half, or a slab's mean way."""
    if isinstance(member, Slab):
        return sum(member.ratios) / 2
    if isinstance(member, Column):
        return member.rho_l
    lowest = min(member.h / 2, member.d)
    return sum(layer.area for layer in member.bars if layer.depth >= lowest) / member.b / member.d
