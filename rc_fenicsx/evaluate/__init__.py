"""A law bound to symbols, compiled, and run on arrays."""

from ..base.runtime import offer_dolfinx

offer_dolfinx()
