"""Make a calibration the default model's, and quote it in the manual.

    python scripts/ship_calibration.py [DIR]

DIR is the `--out` of `rc-fenicsx calibrate`. Without it, only the manual's tables are rewritten:
those between `<!-- calibration: NAME -->` and `<!-- end -->`, where NAME is a key of `TABLES`.
"""

import re
import shutil
import sys
from pathlib import Path

from rc_fenicsx.calibration.report import PICTURE_FILE, constants_grid, headline_grid, scatter_grid
from rc_fenicsx.models.calibration import FILE_NAME, Calibration, read_calibration

ROOT = Path(__file__).resolve().parents[1]
SHIPPED = ROOT / "rc_fenicsx" / "models" / FILE_NAME
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
TABLES = {
    "headline": lambda calibration: headline_grid(calibration.families),
    "families": lambda calibration: scatter_grid("Family", calibration.families),
    "tables": lambda calibration: scatter_grid("Table", calibration.tables),
    "constants": constants_grid,
}
MARKED = re.compile(r"^(<!-- calibration: (\w+) -->)$.*?^(<!-- end -->)$", re.M | re.S)


def quoting(page: str, calibration: Calibration) -> str:
    def table(marked: re.Match[str]) -> str:
        titles, *rows = (f"| {' | '.join(row)} |" for row in TABLES[marked[2]](calibration))
        rule = "|---" * (titles.count("|") - 1) + "|"
        return "\n".join([marked[1], "", titles, rule, *rows, "", marked[3]])

    return MARKED.sub(table, page)


def main() -> None:
    for folder in map(Path, sys.argv[1:2]):
        if (model := read_calibration(folder / FILE_NAME).model) != "recommended":
            sys.exit(f"{folder} holds a calibration of {model}, not of the default model.")
        shutil.copyfile(folder / FILE_NAME, SHIPPED)
        shutil.copyfile(folder / PICTURE_FILE, ROOT / "docs" / "images" / "accuracy.svg")
    calibration = read_calibration(SHIPPED)
    for page in PAGES:
        text = page.read_text("utf-8")
        if MARKED.search(text):
            page.write_text(quoting(text, calibration), "utf-8")
        elif page.name in ("README.md", "accuracy.md"):
            print(f"{page.name} has no marked table, so nothing checks its figures.")


if __name__ == "__main__":
    main()
