"""Check certificates without the rest of the project."""

import sys

from .checker import check_files

if __name__ == "__main__":
    if len(sys.argv) < 2 or sys.argv[1] in ("-h", "--help"):
        print("usage: python -m proofs_check.kernel CERTIFICATE...")
        sys.exit(2)
    status, outcomes = check_files(sys.argv[1:])
    for path, outcome in zip(sys.argv[1:], outcomes, strict=True):
        print(outcome.line(path))
    sys.exit(status)
