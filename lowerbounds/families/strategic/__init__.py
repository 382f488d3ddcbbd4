"""Games given by a table of payoffs: bimatrix games, and strategic games of any size."""

from .problem import Bimatrix, Strategic

__all__ = ["Bimatrix", "Strategic"]
