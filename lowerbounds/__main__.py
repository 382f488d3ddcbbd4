"""`python -m lowerbounds`."""

import os
import sys

from .cli.main import main

if __name__ == "__main__":
    # Python puts the current folder first, where a user's files would hide installed packages.
    if sys.path[0] == os.getcwd():
        sys.path.append(sys.path.pop(0))
    sys.exit(main())
