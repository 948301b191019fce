"""Laws as UFL forms, for stock DOLFINx."""

from ...base.runtime import require_dolfinx

require_dolfinx()
