"""`python -m liftedchains` is the `liftedchains` command."""

import sys

from liftedchains._cli.main import main

if __name__ == "__main__":
    sys.exit(main())
