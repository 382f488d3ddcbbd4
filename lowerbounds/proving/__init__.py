"""Run an algorithm on symbolic answers, follow every branch, and have Z3 judge each leaf."""

from .prover import prove
from .result import ProveResult

__all__ = ["ProveResult", "prove"]
