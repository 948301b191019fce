"""A hollow column by either method."""

from ...cases.options import Options
from ...cases.run import load_to_failure
from ...fiber import Materials
from ...formulas.jsce import NEGLIGIBLE_TORSION
from ...models import Model
from ...results.result import Result
from .case import build_case
from .fiber import analyse_fibers
from .member import HollowColumn, torsion_capacity


def analyse(column: HollowColumn, model: Model, options: Options) -> Result:
    if column.method == "solid":
        result = load_to_failure(build_case(column, model), column, options)
        if result.steps:  # a solid has no shear centre to take a torque about
            peak = max(result.steps, key=lambda step: step.V)
            result.extra |= {"torsion": None, "twist": peak.extra["twist"]}
        return result
    result = analyse_fibers(column, Materials.of(column, model=model), options)
    if options.checkpoint:
        result.warnings.append("No checkpoint was written: a fiber beam does not keep one.")
    capacity = torsion_capacity(column)
    if (share := (result.extra["torsion"] or 0) / capacity) > NEGLIGIBLE_TORSION:
        result.warnings.append(
            f"The induced torsion is {100 * share:.0f} % of the box's capacity without torsion "
            f"steel ({capacity:.3g} kN·m). JSCE lets it go unchecked only below "
            f"{100 * NEGLIGIBLE_TORSION:.0f} %: design the column for torsion."
        )
    return result
