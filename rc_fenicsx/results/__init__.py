"""What an analysis or a check returns, as plain values."""
