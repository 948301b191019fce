"""A CSV or XLSX table of members, read as it was saved."""

from .layout import ColumnUse
from .options import assignments
from .rows import Remark, Row
from .table import Table, read_table

__all__ = ["ColumnUse", "Remark", "Row", "Table", "assignments", "read_table"]
