"""The folder of the embedded stack, where its supervisor and local clients meet.

cache/   compiled layout kernels
data/    Valkey's append-only file: the sessions
logs/    one log for each process
run/     locks, sockets, and stack.json while the stack is ready
"""

import json
import os
import sys
from dataclasses import asdict, dataclass
from pathlib import Path

from platformdirs import user_data_path

SUPERVISOR = "supervisor"


@dataclass(frozen=True)
class Running:
    address: str
    pids: dict[str, int]
    build: str  # tells the code that started the stack from other versions
    foreground: bool


@dataclass(frozen=True)
class Home:
    path: Path

    @classmethod
    def default(cls) -> "Home":
        named = os.environ.get("GRAPHCOMICS_HOME")
        path = Path(named).expanduser() if named else user_data_path("graphcomics", False)
        return cls(path.absolute())

    def folder(self, name: str) -> Path:
        self.path.mkdir(0o700, parents=True, exist_ok=True)
        (self.path / name).mkdir(0o700, exist_ok=True)
        return self.path / name

    def log(self, process: str) -> Path:
        return self.folder("logs") / f"{process}.log"

    def lock(self, name: str, *, wait: bool = False) -> int | None:
        """A descriptor that holds the lock until all its copies are closed; None if taken."""
        if sys.platform == "win32":
            raise OSError("it needs Linux or macOS; name a server with --server")
        import fcntl

        descriptor = os.open(self.folder("run") / f"{name}.lock", os.O_RDWR | os.O_CREAT, 0o600)
        try:
            fcntl.flock(descriptor, fcntl.LOCK_EX | (0 if wait else fcntl.LOCK_NB))
        except BlockingIOError:
            os.close(descriptor)
            return None
        return descriptor

    def holder(self, name: str) -> int | None:
        """The process id in a lock that is held; 0 if not yet written. Unlike a pid file, a lock
        cannot outlive its process."""
        path = self.path / "run" / f"{name}.lock"
        if not path.exists():
            return None
        if sys.platform != "win32":
            import fcntl

            with path.open() as file:
                try:
                    fcntl.flock(file, fcntl.LOCK_SH | fcntl.LOCK_NB)
                except BlockingIOError:
                    return int(file.read() or 0)
        return None

    def running(self) -> Running | None:
        try:
            state = json.loads((self.path / "run" / "stack.json").read_text())
        except (FileNotFoundError, NotADirectoryError):
            return None
        running = Running(**{name: state[name] for name in Running.__dataclass_fields__})
        return running if self.holder(SUPERVISOR) == running.pids[SUPERVISOR] else None

    def announce(self, running: Running | None) -> None:
        path = self.folder("run") / "stack.json"
        if running is None:
            path.unlink(missing_ok=True)
        else:
            path.with_suffix(".new").write_text(json.dumps(asdict(running)))
            path.with_suffix(".new").replace(path)
