"""The figures of a report, for any kind of member or none."""

from ..kinds.registry import report_of
from ..plots.curve import curve_figure
from ..plots.states import mesh_figures
from ..plots.svg import Figure
from ..results.result import Result
from ..schema.member import BaseMember


def member_drawing(member: BaseMember) -> Figure | None:
    """The member to scale, if its kind has a drawing."""
    draw = report_of(member).drawing
    return draw(member) if draw else None


def result_figures(result: Result) -> list[Figure]:
    """The curve, then the kind's own figures or else the fields on the mesh."""
    report = report_of(result.member)
    curve = [curve_figure(result, report.load_label)] if result.steps else []
    return curve + (report.figures or mesh_figures)(result)
