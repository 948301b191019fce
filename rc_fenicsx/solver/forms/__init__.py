"""Laws as UFL forms, for stock DOLFINx."""
