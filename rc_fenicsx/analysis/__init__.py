"""Checking and analysing a member of any kind."""
