"""The paper on directed acyclic networks, and `dag-scale`."""
