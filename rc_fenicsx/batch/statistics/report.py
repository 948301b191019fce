"""A table's statistics for the terminal and as files."""

import csv
import io
from itertools import groupby
from pathlib import Path

from markupsafe import Markup
from rich import box
from rich.console import Group, RenderableType
from rich.table import Table

from ...base.atomic import write_atomically
from ...base.wording import heading
from ...report.templating import page, render
from ...report.terminal import _text as text
from .plots import COLOURS, MOST_POINTS, picture, scatter_strips, trend_strip
from .ratios import Predictor, Ratios, TableStatistics

STATISTICS_FILES = ("statistics.csv", "statistics.html", "scatter.svg", "trends.svg")

_HEADINGS = ("Failed", "Count", "Mean", "CoV", "5 %", "Valid", "Mean", "CoV", "5 %")
_LEGEND = (
    "Failed rows gave no capacity. Count takes in formulas out of range, and failed FE runs at "
    "their lower bound. Valid, and the figures after it, are for formulas in range and FE runs "
    "with the status ok. 5 % is the 5th percentile."
)


def terminal_statistics(statistics: TableStatistics) -> RenderableType:
    """For Rich's `Console.print`."""
    parts: list[RenderableType] = []
    for group, predictors in _by_group(statistics).items():
        table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, padding=0)
        table.add_column(group, overflow="fold")
        for title in _HEADINGS:
            table.add_column(title, justify="right", no_wrap=True)
        for predictor in predictors:
            style = "bold" if predictor.id == "fe" else ""
            table.add_row(text(predictor.title), *_figures(predictor), style=style)
        parts += [table, text("")]
    return Group(text(_counts(statistics), "bold"), *parts, text(_LEGEND, "dim"))


def write_statistics(statistics: TableStatistics, directory: Path | str) -> Path:
    """Write `STATISTICS_FILES` into an existing directory; returns the page's path."""
    sections, scatter, trends = [], [], []
    for group, predictors in _by_group(statistics).items():
        plotted = [predictor for predictor in predictors if predictor.all_rows.count]
        own_scatter = scatter_strips(plotted) if plotted else []
        own_trends = [strip for strip in map(trend_strip, plotted) if strip]
        scatter += own_scatter
        trends += own_trends
        sections.append(
            {
                "title": group,
                "rows": [(p.id, p.title, _figures(p)) for p in predictors],
                "scatter": [picture("Test against predicted", [strip]) for strip in own_scatter],
                "trends": [picture("Trends of test/predicted", [strip]) for strip in own_trends],
                "thinned": any(p.all_rows.count > MOST_POINTS for p in plotted) and MOST_POINTS,
            }
        )
    body = render(
        "statistics.html",
        counts=_counts(statistics),
        headings=_HEADINGS,
        legend=_LEGEND,
        colours=COLOURS,
        sections=sections,
    )
    contents: list[str | Markup] = [
        _csv(statistics),
        page("Test over predicted", body),
        picture("Test against predicted", scatter, legend=True),
        picture("Trends of test/predicted", trends, legend=True),
    ]
    for name, content in zip(STATISTICS_FILES, contents, strict=True):
        write_atomically(Path(directory) / name, content)
    return Path(directory) / "statistics.html"


def _by_group(statistics: TableStatistics) -> dict[str, list[Predictor]]:
    groups = groupby(statistics.predictors, lambda p: p.group or f"{heading(p.kind)}s")
    return {title: list(group) for title, group in groups}


def _counts(statistics: TableStatistics) -> str:
    invalid = f", {statistics.invalid} of them invalid" if statistics.invalid else ""
    return f"Test / predicted: {statistics.tested} of {statistics.rows} rows have a test{invalid}."


def _figures(predictor: Predictor) -> list[str]:
    return [str(predictor.failed), *_ratios(predictor.all_rows), *_ratios(predictor.valid_rows)]


def _ratios(ratios: Ratios) -> list[str]:
    shown = ((ratios.mean, ".2f"), (ratios.cov, ".1%"), (ratios.p05, ".2f"))
    return [str(ratios.count), *("–" if x is None else format(x, form) for x, form in shown)]


def _csv(statistics: TableStatistics) -> str:
    written, records = io.StringIO(), statistics.records()
    if records:
        writer = csv.DictWriter(written, records[0])
        writer.writeheader()
        writer.writerows(records)
    return written.getvalue()
