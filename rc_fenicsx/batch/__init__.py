"""Every row of a table, on all cores or on a cluster. Start at `runner.run_batch`."""
