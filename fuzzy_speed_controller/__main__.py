"""`python -m fuzzy_speed_controller` is the fuzzy-speed command."""

import sys

from .cli.main import main

sys.exit(main())
