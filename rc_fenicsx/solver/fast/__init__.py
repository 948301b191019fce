"""Our own C loops, for what the built-in members need."""
