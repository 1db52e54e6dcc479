"""`python -m risktheory`, the same as the `risktheory` command."""

import sys

from risktheory.cli import main

if __name__ == "__main__":
    sys.exit(main())
