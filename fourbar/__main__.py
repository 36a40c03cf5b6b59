"""Make `python -m fourbar` the same as the `fourbar` command."""

import sys

from fourbar.course.cli import main

if __name__ == "__main__":
    sys.exit(main())
