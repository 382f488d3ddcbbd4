"""Let Hypothesis look for a game on which an algorithm fails."""

from .hunter import hunt
from .result import HuntResult

__all__ = ["HuntResult", "hunt"]
