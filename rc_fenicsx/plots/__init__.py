"""Charts, drawings and fields as SVG. Nothing here knows a kind of member."""
