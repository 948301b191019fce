"""A slab's mesh: its plan, and the solid above it."""
