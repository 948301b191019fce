"""A structure with its gauges and failure criteria, from its checks to its result."""
