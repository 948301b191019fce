"""What the user should know about laws on a mesh of their own."""

from collections.abc import Iterator, Sequence
from numbers import Real

from ..evaluate.law_numbers import number_warnings, parts_of
from ..laws import ConfinedCompression, FixedCrack, Law, Rebar, RotatingCrack, SplittingSoftening

# Of a whole body's cells. A thin row that holds a layer of bars has much more.
_MOST_STEEL = 0.08


def law_warnings(
    laws: Sequence[Law], *, cell_shares: Sequence[float] = (), any_units: bool = False
) -> list[str]:
    """Numbers that cannot be right raise `InputError`.

    `cell_shares` holds the share of the mesh's cells that each law covers.
    """
    found = number_warnings(laws, any_units=any_units)
    for law, share in zip(laws, cell_shares, strict=False):
        ratio = law.ratio if isinstance(law, Rebar) else None
        if isinstance(ratio, Real) and float(ratio) * share > _MOST_STEEL:
            found.append(
                f"Rebar: ratio = {ratio:g} in {share:.0%} of the cells is unusually much steel. "
                f"If that is in percent, write {ratio / 100:g}."
            )
    return [*found, *_false_arch(laws)]


def _false_arch(laws: Sequence[Law]) -> Iterator[str]:
    parts = [part for law in laws for part in parts_of(law)]

    def has(*kinds: type) -> bool:
        return any(isinstance(part, kinds) for part in parts)

    cure = "Look for an earlier drop in the curve, and compare with a shear formula."
    if has(SplittingSoftening) and has(ConfinedCompression):
        yield (
            "The default model overrates shear on a mesh of your own, where its limit on the "
            "diagonal crack does not act: slender beams were up to 49 % stronger than as built-in "
            f"members. Its scatter against tests does not hold here. {cure}"
        )
    elif has(RotatingCrack, FixedCrack) and has(Rebar):  # an arch needs a tie
        yield (
            "Smeared cracks can find an arch that real concrete lacks. If a slender part without "
            f"stirrups carries shear, this capacity may be up to twice too high. {cure}"
        )
