import json
import os
import subprocess
import sys
from pathlib import Path

BIN = Path(sys.executable).parent
ROOT = Path(__file__).parents[2]
OFFICE = ROOT / "examples" / "office.csv"


class Commands:
    """Runs the installed graphcomics command in a folder."""

    def __init__(self, folder, **environment):
        self.folder, self.environment = folder, environment

    def start(self, *arguments, **options):
        return subprocess.Popen(
            [BIN / "graphcomics", *map(str, arguments)],
            cwd=self.folder,
            env=os.environ | self.environment,
            **{"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True} | options,
        )

    def _finish(self, arguments, stdin=""):
        with self.start(*arguments, stdin=subprocess.PIPE) as process:
            out, err = process.communicate(stdin, timeout=120)
        return subprocess.CompletedProcess(arguments, process.returncode, out, err)

    def __call__(self, *arguments, stdin=""):
        result = self._finish(arguments, stdin)
        assert result.returncode == 0, result.stderr
        return result

    def json(self, *arguments, stdin=""):
        return json.loads(self(*arguments, "--json", stdin=stdin).stdout)

    def export(self, *arguments):
        self("render", *arguments, "-o", "export.json")
        return json.loads((self.folder / "export.json").read_text())

    def fails(self, *arguments):
        """The one line that a failing command prints."""
        before = sorted(self.folder.iterdir())
        result = self._finish(arguments)
        assert (result.returncode, result.stdout) == (1, "")
        assert sorted(self.folder.iterdir()) == before
        (line,) = result.stderr.splitlines()
        return line
