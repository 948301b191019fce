"""A check by the formulas, for the page and the terminal."""
