"""Which series are left out together, and which rows a fit uses. No test load decides either."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence

from ..base.errors import InputError

USUAL_SAMPLE = 30


def deal_folds(series: Sequence[str], groups: Sequence[str], folds: int) -> list[int]:
    """Each row's fold. Series stay whole, and each group is spread as evenly as they allow."""
    sizes = Counter(groups)
    shares = defaultdict[str, dict[str, float]](dict)
    for (name, group), count in Counter(zip(series, groups, strict=True)).items():
        shares[name][group] = count / sizes[group]
    if len(shares) < 2:
        raise InputError(
            "Cross-validation needs at least two series. Name each test's in a column series.",
            key="series",
        )
    loads = [defaultdict[str, float](float) for _ in range(min(folds, len(shares)))]
    fold_of = {}
    for name in sorted(shares, key=lambda name: (-max(shares[name].values()), name)):
        crowding = [
            (sum(load[group] * share for group, share in shares[name].items()), sum(load.values()))
            for load in loads
        ]
        fold_of[name] = fold = crowding.index(min(crowding))
        for group, share in shares[name].items():
            loads[fold][group] += share
    return [fold_of[name] for name in series]


def draw_sample(
    series: Sequence[str], groups: Sequence[str], sizes: int | Mapping[str, int]
) -> list[int]:
    """Rows at even intervals through each group's series. The key "" sizes the other groups."""
    sizes = sizes if isinstance(sizes, Mapping) else {"": sizes}
    for group, size in sizes.items():
        if group and group not in groups:
            known = ", ".join(dict.fromkeys(groups))
            raise InputError(f"--sample {group}={size}: expected one of {known}.")
        if not (isinstance(size, int) and size > 0):
            raise InputError(f"--sample {size}: expected 1 or more rows.")
    chosen = []
    for group in dict.fromkeys(groups):
        rows = sorted((i for i, of in enumerate(groups) if of == group), key=lambda i: series[i])
        size = min(sizes.get(group, sizes.get("", USUAL_SAMPLE)), len(rows))
        chosen += [rows[(2 * k + 1) * len(rows) // (2 * size)] for k in range(size)]
    return chosen
