"""What a client runs to start the embedded stack."""

import sys
from argparse import ArgumentParser
from pathlib import Path

from graphcomics_api.home import Home
from graphcomics_services.errors import ServiceError
from graphcomics_services.local.supervisor import Supervisor


def main() -> None:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("home", type=Path)
    parser.add_argument("build")
    parser.add_argument("--listen", default="")
    arguments = parser.parse_args()
    try:
        Supervisor(Home(arguments.home), arguments.build, arguments.listen).run()
    except (ServiceError, OSError) as error:
        sys.exit(f"Error: {error}")


if __name__ == "__main__":
    main()
