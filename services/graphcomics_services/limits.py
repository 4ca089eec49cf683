"""How much input the services accept."""

from pydantic import ConfigDict, NonNegativeInt, PositiveInt
from pydantic.dataclasses import dataclass

from graphcomics_services.errors import OverLimit

MIB = 1 << 20


@dataclass(frozen=True, config=ConfigDict(extra="forbid"))
class Limits:
    """How much input the services accept, and the quotas of each workspace."""

    upload_bytes: PositiveInt = 1024 * MIB
    nodes: PositiveInt = 2_000_000
    events: PositiveInt = 20_000_000
    slices: PositiveInt = 20_000
    unpacked_bytes: PositiveInt = 1024 * MIB
    files: PositiveInt = 10_000
    label_length: PositiveInt = 1000
    nesting: PositiveInt = 64
    comic_edges: PositiveInt = 500_000
    # For each workspace:
    sessions: PositiveInt = 10_000
    stored_bytes: PositiveInt = 16_384 * MIB
    cache_bytes: NonNegativeInt = 2048 * MIB
    jobs: PositiveInt = 1000
    tokens: PositiveInt = 1000
    # For each workspace, on each replica:
    streams: PositiveInt = 5000
    calls_per_second: PositiveInt = 2000

    def check(self, name: str, amount: float, subject: str, remedy: str = "") -> None:
        """Refuses an amount above the limit called `name`. `subject` says what is too large."""
        limit = getattr(self, name)
        if amount > limit:
            setting = f"GRAPHCOMICS_LIMITS__{name.upper()}"
            advice = f"{remedy}, or raise" if remedy else "Raise"
            raise OverLimit(f"{subject}; the limit is {limit:,}. {advice} {setting} on the server.")
