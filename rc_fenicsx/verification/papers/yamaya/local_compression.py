"""A compression law that ignores the size of the cell, to show why ours does not."""

from ....laws import ParabolicCompression, Site
from ....laws.base import Expr


class LocalCompression(ParabolicCompression):
    def eps_m(self, at: Site) -> Expr:
        return 0.01
