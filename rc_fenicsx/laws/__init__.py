"""Material laws in UFL, for 2D, 3D and fibers. Units are N and mm."""

from .base import Law, Point, Response, ScalarLaw, Site
from .bond import Bond, ModelCodeBond
from .compression import Compression, ConfinedCompression, ParabolicCompression
from .concrete import Concrete
from .crack_shear import AoyagiYamadaShear, CrackShear, ShearRetention
from .cracks import DiscontinuousRotatingCrack, FixedCrack, RotatingCrack
from .elastic import Elastic
from .steel import ElasticPlasticSteel, Rebar, Steel
from .stiffening import EmbeddedSteel
from .tension import CubicSoftening, Softening, SplittingSoftening, TensionStiffening

__all__ = [
    "AoyagiYamadaShear",
    "Bond",
    "Compression",
    "Concrete",
    "ConfinedCompression",
    "CrackShear",
    "CubicSoftening",
    "DiscontinuousRotatingCrack",
    "Elastic",
    "ElasticPlasticSteel",
    "EmbeddedSteel",
    "FixedCrack",
    "Law",
    "ModelCodeBond",
    "ParabolicCompression",
    "Point",
    "Rebar",
    "Response",
    "RotatingCrack",
    "ScalarLaw",
    "ShearRetention",
    "Site",
    "Softening",
    "SplittingSoftening",
    "Steel",
    "TensionStiffening",
]
