"""A law bound to symbols, compiled, and run on arrays."""

from ..base.runtime import require_dolfinx

require_dolfinx()
