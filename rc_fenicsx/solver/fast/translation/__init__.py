"""From a law's UFL to C that takes many points at once, and skips what none of them needs."""
