"""The five papers' models against their results."""
