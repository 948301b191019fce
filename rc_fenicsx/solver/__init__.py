"""History at quadrature points, the nonlinear problem and load stepping, on DOLFINx."""

from ..base.runtime import offer_dolfinx

offer_dolfinx()
