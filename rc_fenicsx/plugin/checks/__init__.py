"""Whether a law does what its kind demands."""
