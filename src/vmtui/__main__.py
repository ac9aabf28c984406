"""`python -m vmtui`, for systems where the command is not on the path."""

import sys

from vmtui.cli.main import main

if __name__ == "__main__":
    sys.exit(main())
