"""Game, table, network and certificate files."""
