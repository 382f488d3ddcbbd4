"""The subroutines of `dag-learn` and `dag-scale`."""
