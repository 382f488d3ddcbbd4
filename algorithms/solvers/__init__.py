"""Solvers that see the whole game, for the query algorithms to call."""
