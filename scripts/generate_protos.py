"""Generate the protobuf modules, or with --check fail if the committed ones differ."""

import subprocess
import sys
import tempfile
from pathlib import Path

PROTOS = Path(__file__).resolve().parent.parent / "protos"


def generate(target: Path) -> None:
    plugins = Path(sys.executable).parent
    command = [sys.executable, "-m", "grpc_tools.protoc", f"-I{PROTOS}"]
    command += [
        f"--plugin={plugins / name}" for name in ("protoc-gen-mypy", "protoc-gen-mypy_grpc")
    ]
    for source in sorted(PROTOS.rglob("*.proto")):
        outputs = [f"--python_out={target}", f"--mypy_out=quiet:{target}"]
        if "\nservice " in source.read_text():
            outputs += [f"--grpc_python_out={target}", f"--mypy_grpc_out=quiet:{target}"]
        subprocess.run([*command, *outputs, str(source)], check=True)


def generated(root: Path) -> dict[Path, bytes]:
    files = [*root.rglob("*_pb2*.py"), *root.rglob("*_pb2*.pyi")]
    return {file.relative_to(root): file.read_bytes() for file in files}


def check() -> None:
    with tempfile.TemporaryDirectory() as folder:
        generate(Path(folder))
        fresh, committed = generated(Path(folder)), generated(PROTOS)
    drifted = [str(name) for name in fresh | committed if fresh.get(name) != committed.get(name)]
    if drifted:
        sys.exit(f"Generated code is out of date; run `make protos`: {', '.join(sorted(drifted))}")


if __name__ == "__main__":
    if sys.argv[1:] == ["--check"]:
        check()
    else:
        generate(PROTOS)
