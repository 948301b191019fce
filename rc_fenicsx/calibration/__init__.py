"""A model's constants fitted to tables of tests, and cross-validated by series."""
