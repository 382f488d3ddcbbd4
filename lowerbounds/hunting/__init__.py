"""Let Hypothesis look for a game on which an algorithm fails."""
