"""Test over predicted, for the rows of a table."""
