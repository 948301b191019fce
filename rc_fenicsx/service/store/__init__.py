"""Jobs and tables on the disk."""
