"""Symmetric network congestion games on directed acyclic multigraphs."""

from .problem import Dag

__all__ = ["Dag"]
