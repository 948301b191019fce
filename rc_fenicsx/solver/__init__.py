"""History at quadrature points, the nonlinear problem and load stepping, on DOLFINx."""

from ..base.runtime import require_dolfinx

require_dolfinx()
