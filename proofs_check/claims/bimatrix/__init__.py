"""Section 3 of the paper, and our own results on bimatrix games."""
