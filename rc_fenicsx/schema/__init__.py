"""A member's keys: their units, their ranges and their other names."""
