"""How much input the services accept."""

from dataclasses import dataclass

from graphcomics_services.errors import OverLimit

MIB = 1 << 20


@dataclass(frozen=True)
class Limits:
    upload_bytes: int = 1024 * MIB
    nodes: int = 2_000_000
    events: int = 20_000_000
    slices: int = 20_000
    unpacked_bytes: int = 1024 * MIB
    files: int = 10_000
    label_length: int = 1000
    nesting: int = 64
    comic_edges: int = 500_000
    # For each workspace:
    sessions: int = 10_000
    stored_bytes: int = 16_384 * MIB
    cache_bytes: int = 2048 * MIB
    jobs: int = 1000
    tokens: int = 1000
    # For each workspace, on each replica:
    streams: int = 5000
    calls_per_second: int = 2000

    def check(self, name: str, amount: float, subject: str, remedy: str = "") -> None:
        """Refuses an amount above the limit called `name`. `subject` says what is too large."""
        limit = getattr(self, name)
        if amount > limit:
            setting = f"GRAPHCOMICS_LIMITS__{name.upper()}"
            advice = f"{remedy}, or raise" if remedy else "Raise"
            raise OverLimit(f"{subject}; the limit is {limit:,}. {advice} {setting} on the server.")
