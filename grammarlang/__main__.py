import sys

from grammarlang.cli.main import main

sys.exit(main())
