"""Every formula with the member's numbers substituted, laid out for print."""

import re
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from typing import Any

from markupsafe import Markup, escape

from ...base.wording import heading
from ...formulas import Line
from ...formulas.terms import figure
from ...results.check import Check, Entry
from ...schema.record import keys_of
from ..templating import page
from .rows import OUTCOMES, check_of, own_verdict, title_of, utilisation
from .table import html_table

# Each input's symbol in the working, unit and meaning.
_INPUTS = {
    "b": ("b", "mm", "width"),
    "h": ("h", "mm", "overall depth"),
    "d": ("d", "mm", "effective depth"),
    "D": ("D", "mm", "diameter"),
    "area": ("Ac", "mm²", "the whole section"),
    "opening": ("lo", "mm", "openings side by side"),
    "level": ("y0", "mm", "height of the weakest section"),
    "t": ("t", "mm", "wall"),
    "a": ("a", "mm", "shear span"),
    "r": ("r", "mm", "the smaller plate"),
    "length": ("length", "mm", ""),
    "span": ("span", "mm", ""),
    "width": ("width", "mm", ""),
    "support": ("support", "", ""),
    "column": ("column", "", ""),
    "c1": ("c1", "mm", "along the span"),
    "c2": ("c2", "mm", "across the span"),
    "position": ("position", "", ""),
    "beta": ("beta", "", ""),
    "ex": ("ex", "mm", "M_Ed_x over V_Ed"),
    "ey": ("ey", "mm", "M_Ed_y over V_Ed"),
    "cover": ("cover", "mm", "to the bar's centre"),
    "bar_area": ("bar area", "mm²", "each corner"),
    "angle": ("angle", "°", "of the load"),
    "cutoff_height": ("cutoff_height", "mm", ""),
    "cutoff_fraction": ("cut off", "", "share of the bars"),
    "fc": ("fc", "MPa", "concrete"),
    "dg": ("dg", "mm", "aggregate"),
    "fy": ("fy", "MPa", "main bars"),
    "Es": ("Es", "MPa", ""),
    "rho_l": ("ρ", "", "tension steel"),
    "rho_x": ("ρx", "", "along the span"),
    "rho_y": ("ρy", "", "across the span"),
    "rho_v": ("ρv", "", "stirrups"),
    "fyv": ("fyv", "MPa", "stirrups"),
    "rho_web": ("ρweb", "", "vertical web bars"),
    "rho_h": ("ρh", "", "web bars"),
    "fyh": ("fyh", "MPa", "web bars"),
    "N": ("N", "N", "positive in tension"),
    "Mu": ("Mu", "N·mm", "flexural capacity without N"),
    "V_Ed": ("VEd", "N", "design action"),
}
_UNITS = {"kN": "N", "fraction": "", "degrees": "°"}  # a key's, as the formulas get it
_ZERO_MATTERS = ("angle", "dg", "V_Ed")
_IN_FILE_UNITS = {"N": (1e3, "kN"), "N·mm": (1e6, "kN·m")}

_POWER = re.compile(r"\^(?:\(([\d/]+)\)|(-?[\d.]+))")
_SCIENTIFIC = re.compile(r"(?<=\d)e\+?(-?)0*(\d+)")
_SYMBOL = re.compile(r"(?<![&#\w])([^\W\d_])([^\W_]+)(?![\w(])")
_WORDS = {"span", "width", "length", "cover", "cotθ"}


def html_sheet(check: Check) -> Markup:
    """A fragment with one card a formula, first the chosen code's, then those in range."""
    binding = check.binding if check.member.code else ()
    entries = sorted(check.entries.values(), key=lambda e: (e.id not in binding, not e.in_range))
    cards = (_card(e, comparison=bool(binding) and e.id not in binding) for e in entries)
    intro = Markup(
        '<p class="muted">The working is in N, mm and MPa, shown to four figures and carried out '
        "in full precision. A nominal value has no partial factors. A design value lists only the "
        "steps that they change.</p>\n"
        '<ul class="given">{}</ul>\n'
    ).format(Markup().join(Markup("<li>{}</li>").format(item) for item in _given(check)))
    # Printed, the sheet may be filed apart from the page that names the member.
    name = check.member.name and Markup("<p><strong>{}</strong></p>\n").format(check.member.name)
    return Markup(name) + intro + Markup("\n").join(cards)


def check_page(check: Check) -> str:
    """A whole document: the table of formulas, then the calculation sheet."""
    title = check.member.name or heading(check.member.type)
    body = Markup(
        '<p class="kicker">Check by formulas</p>\n<h1>{}</h1>\n<div class="scroll">{}</div>\n'
        '<h2 class="new-page">Calculation sheet</h2>\n{}'
    ).format(title, html_table(check), html_sheet(check))
    return page(f"{title} | Check by formulas", body)


def _given(check: Check) -> Iterator[Markup]:
    units = {
        key: getattr(reader, "unit", "") for key, reader in keys_of(type(check.member)).items()
    }
    others = {
        key: (key, _UNITS.get(units[key], units[key]), "") for key in check.inputs if units.get(key)
    }
    for key, (symbol, unit, meaning) in (_INPUTS | others | _INPUTS).items():
        value = check.inputs.get(key)
        if value is None or (value == 0 and key not in _ZERO_MATTERS):
            continue
        if key == "c2" and check.inputs["column"] == "circle":
            continue
        shown = (
            escape(value.replace("_", " ")) if isinstance(value, str) else _quantity(value, unit)
        )
        name = _maths(symbol) if meaning and " " not in symbol and key != "angle" else symbol
        yield Markup('{} = {} <span class="muted">{}</span>').format(name, shown, meaning)
    for depth, area, fy in check.inputs.get("bars", ()):
        yield Markup('{} mm² at {} mm <span class="muted">bars, {} MPa</span>').format(
            *map(figure, (area, depth, fy))
        )


def _card(entry: Entry, *, comparison: bool) -> Markup:
    capacity = entry.capacity
    source = "; ".join(filter(None, capacity.reference))
    if capacity.unconfirmed:
        source += f". † Not confirmed against the original: {capacity.unconfirmed}"
    parts = [Markup('<h3>{}</h3><p class="muted small">{}.</p>').format(title_of(entry), source)]
    if not entry.in_range:
        reasons = "; ".join(capacity.out_of_range)
        parts.append(Markup('<p class="flag">Out of range: {}.</p>').format(reasons))
    nominal = capacity.working()
    parts.append(_place(entry, capacity.inputs))
    parts.append(_steps("Nominal", _without_unit_factors(nominal)))
    if capacity.design_inputs not in (None, capacity.inputs):
        parts.append(_place(entry, capacity.design_inputs or {}))
    if entry.design is not None:
        # What the partial factors leave as it was need not be read twice.
        *steps, result = capacity.working(design=True)
        parts.append(_steps("Design", [*(line for line in steps if line not in nominal), result]))
    if verdict := own_verdict(entry):
        parts.append(
            Markup('<p class="{}">Utilisation in {} {}: {}{}.</p>').format(
                "flag" if verdict.outcome == "not_checked" else verdict.outcome,
                check_of(entry),
                utilisation(verdict.utilisation),
                OUTCOMES[verdict.outcome],
                verdict.reason and f" ({verdict.reason})",
            )
        )
    return Markup('<article class="formula" id="formula-{}"{}>{}</article>').format(
        entry.id, " data-comparison" * comparison, Markup().join(parts)
    )


def _place(entry: Entry, inputs: Mapping[str, Any]) -> Markup:
    """The inputs of one working, where they are not those at the top of the sheet."""
    if entry.capacity.design_inputs is None:
        return Markup()
    section = next((c.section for c in entry.sections if c.capacity.inputs is inputs), None)
    where = f"{section.name}, at x = {section.x:.0f} mm: " if section else ""
    given = [
        Markup("{} = {}").format(_maths(symbol), _quantity(value, unit))
        for key, (symbol, unit, _) in _INPUTS.items()
        if isinstance(value := inputs.get(key), float) and value
    ]
    if strips := inputs.get("strips"):
        shape = " on ".join(f"{figure(width)} × {figure(depth)}" for width, depth in strips)
        given.append(escape(f"from the compression face {shape} mm"))
    for depth, area, fy, stress, _ in inputs.get("tendons", ()):
        words = "a tendon of {} mm² at {} mm with {} MPa, stressed to {} MPa"
        given.append(Markup(words).format(*map(figure, (area, depth, fy, stress))))
    return Markup('<p class="small">{}{}.</p>').format(where, Markup(", ").join(given))


def _without_unit_factors(lines: Sequence[Line]) -> list[Line]:
    """The nominal working, with its partial factors, all 1, gathered on one line."""
    factors = [line for line in lines if line.note == "partial factor"]
    if not factors:
        return list(lines)
    gathered = Line(factors[0].symbol[0], "", "", 1.0, "", "every partial factor")
    return [gathered, *(line for line in lines if line not in factors)]


def _steps(title: str, lines: Sequence[Line]) -> Markup:
    row = Markup('<tr><th scope="row">{}</th><td>{}{}</td><td class="num">{}</td></tr>')
    rows = []
    for line in lines:
        # An expression that only repeats the value, or the one before it, says nothing.
        forms = dict.fromkeys([line.expression, line.substituted])
        shown = [form for form in forms if form and form.strip("()") != figure(line.value)]
        steps = Markup(" ").join(Markup("<span>= {}</span>").format(_maths(f)) for f in shown)
        note = line.note and Markup(' <span class="muted small">{}</span>').format(line.note)
        rows.append(row.format(_maths(line.symbol), steps, note, _quantity(line.value, line.unit)))
    table = Markup('<table class="working"><caption>{}</caption>{}</table>')
    return table.format(title, Markup("\n").join(rows))


def _quantity(value: float, unit: str) -> Markup:
    scale, unit = _IN_FILE_UNITS.get(unit, (1, unit))
    return _maths(figure(value / scale)) + (unit if unit == "°" else f" {unit}")


@lru_cache(1024)
def _maths(expression: str) -> Markup:
    """Subscripts, powers and minus signs as they are printed."""
    text = _SCIENTIFIC.sub(r"·10^\1\2", str(escape(expression)))
    text = _SYMBOL.sub(lambda m: m[0] if m[0] in _WORDS else f"{m[1]}<sub>{m[2]}</sub>", text)
    return Markup(_POWER.sub(lambda m: f"<sup>{m[1] or m[2]}</sup>", text).replace("-", "−"))
