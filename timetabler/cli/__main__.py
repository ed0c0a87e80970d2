import sys

from timetabler.cli.main import main

sys.exit(main())
