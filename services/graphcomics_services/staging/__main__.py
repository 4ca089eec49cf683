"""graphcomics-staging"""

import asyncio
import sys

from graphcomics_services.errors import ServiceError
from graphcomics_services.settings import StagingSettings, start_program
from graphcomics_services.staging.server import serve


def main() -> None:
    try:
        asyncio.run(serve(start_program(StagingSettings, "graphcomics-staging")))
    except ServiceError as error:
        sys.exit(f"graphcomics-staging: {error}")


if __name__ == "__main__":
    main()
