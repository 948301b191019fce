"""What a user describes, in the units of the files: mm, MPa and kN."""

from .files import parse_member, read_member
from .kinds import Beam, Column, HollowColumn, Member, Slab
from .layers import Layer
from .tables import read_table

__all__ = [
    "Beam",
    "Column",
    "HollowColumn",
    "Layer",
    "Member",
    "Slab",
    "parse_member",
    "read_member",
    "read_table",
]
