"""Congestion games on parallel links."""

from .problem import Links

__all__ = ["Links"]
