"""Models: which laws, mesh rule and definition of failure a member is analysed with.

Importing this package does not load FEniCSx.
"""

from .constants import Constant
from .model import ConcreteProperties, Model
from .registry import get_model, load_plugin, model_names, register_model

__all__ = [
    "ConcreteProperties",
    "Constant",
    "Model",
    "get_model",
    "load_plugin",
    "model_names",
    "register_model",
]
