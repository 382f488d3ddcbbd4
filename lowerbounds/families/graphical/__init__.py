"""Graphical games: each payoff depends on the player's own strategy and on a few others."""

from .games import GraphicalGame
from .problem import Graphical

__all__ = ["Graphical", "GraphicalGame"]
