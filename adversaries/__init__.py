"""Adversaries, one a file. Imports within this package are relative, as in `algorithms`."""
