"""Every chosen algorithm against every chosen adversary, over a range of sizes."""

from .result import SweepCell, SweepResult
from .run import sweep

__all__ = ["SweepCell", "SweepResult", "sweep"]
