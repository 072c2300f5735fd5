import sys

from geodesy_core.cli import main

sys.exit(main())
