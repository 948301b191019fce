"""The five papers' models against their results. Only these may hold a known disagreement."""
