"""The default model. docs/accuracy.md says how its constants were set, and how well it does."""

from dataclasses import replace

from .recommended_v1 import RECOMMENDED_V1
from .rules import PRESET_RULES

RECOMMENDED = replace(RECOMMENDED_V1, **vars(PRESET_RULES["recommended"]))
