"""The laws on your own mesh: in your own form, in our load stepper, or at one material point.

Units are N and mm. Importing this package loads DOLFINx, or raises `SetupError`.
"""

# ruff: noqa: E402
from ..base.runtime import require_dolfinx

require_dolfinx()

from ..cases.case import Case, Criterion, Gauge
from ..cases.run import run_case
from ..evaluate.parameters import Field
from ..geometry.tagged import TaggedMesh
from ..solver.forms.materials import Material, Materials
from ..solver.forms.snes import snes_options
from ..solver.loading import Displacement, Force, Pressure, Pull, Push, Stage, Weight
from ..solver.structure import Bar, Region, Structure, Support
from .checks.laws import check_law, check_model
from .driver import PointPath, drive
from .meshes import from_dolfinx, read_mesh
from .structures import analyse_structure

__all__ = [
    "Bar",
    "Case",
    "Criterion",
    "Displacement",
    "Field",
    "Force",
    "Gauge",
    "Material",
    "Materials",
    "PointPath",
    "Pressure",
    "Pull",
    "Push",
    "Region",
    "Stage",
    "Structure",
    "Support",
    "TaggedMesh",
    "Weight",
    "analyse_structure",
    "check_law",
    "check_model",
    "drive",
    "from_dolfinx",
    "read_mesh",
    "run_case",
    "snes_options",
]
