"""The checker service. Its interface is `rc-fenicsx serve` and the HTTP routes, not Python."""
