"""A chart on Matplotlib's axes, for a notebook or a paper."""

from collections.abc import Sequence
from typing import Any

from ..base.optional import optional
from .chart import Line, Mark


def on_axes(
    ax: Any, x_label: str, y_label: str, *, lines: Sequence[Line], marks: Sequence[Mark] = ()
) -> Any:
    """Add the curves to `ax`, or to new axes, and return those. Marks take their curve's colour."""
    if ax is None:
        ax = optional("matplotlib.pyplot", needed_for="plot()").subplots(layout="constrained")[1]
    colour = None
    for line in lines:
        colour = ax.plot(line.x, line.y, label=_literal(line.label))[0].get_color()
    for mark in marks:
        ax.plot(mark.x, mark.y, "o", color=colour, label=_literal(mark.label))
    ax.set(xlabel=_literal(x_label), ylabel=_literal(y_label))
    if ax.get_legend_handles_labels()[0]:
        ax.legend()
    return ax


def _literal(label: str) -> str:
    """Matplotlib reads $x$ as mathematics, and hides a label that starts with an underscore."""
    return " " * label.startswith("_") + label.replace("$", r"\$")
