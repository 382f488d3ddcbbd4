"""The built-in game families, a folder each."""
