"""A member against the formulas. Nothing here loads FEniCSx."""
