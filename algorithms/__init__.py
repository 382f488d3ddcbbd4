"""Query algorithms, one a file.

Imports within this package are relative, so that it still loads when a user's own
`algorithms.py` has taken its name.
"""
