"""The files in deploy/ fit their schemas, and their commands, settings and probes work as plain
processes. Host names become loopback, and ports and mounted paths private ones."""

import json
import os
import re
import shlex
import shutil
import subprocess
import sys
from dataclasses import dataclass

import kubernetes_validate
import pytest
import yaml

import graphcomics
from tests.support.certificates import write_certificates
from tests.support.commands import BIN, OFFICE, ROOT
from tests.support.deployment import free_port, http_get, listens
from tests.support.processes import eventually

DEPLOY = ROOT / "deploy"
MANIFESTS = [
    manifest
    for path in sorted(DEPLOY.glob("kubernetes/*.yaml"))
    for manifest in yaml.safe_load_all(path.read_text())
]
PASSWORD, TOKEN = "a-password", "a-root-token-of-some-length"


def instructions(name):
    return re.findall(rf"^{name} (.*)", (DEPLOY / "Dockerfile").read_text(), re.MULTILINE)


@dataclass
class Container:
    name: str
    image: str
    command: list
    environment: dict
    probes: list  # a command, a port, or a port and a path


def from_compose():
    given = {"GRAPHCOMICS_REDIS_PASSWORD": PASSWORD, "GRAPHCOMICS_ROOT_TOKEN": TOKEN}
    text = (DEPLOY / "compose.yaml").read_text()
    text = re.sub(r"\$\{(\w+)(?::-(.*)|:\?.*)?\}", lambda found: found[2] or given[found[1]], text)
    for name, service in yaml.safe_load(text)["services"].items():
        kind, *check = service["healthcheck"]["test"]
        probe = ["sh", "-c", *check] if kind == "CMD-SHELL" else check
        yield Container(
            name, service["image"], service.get("command"), service["environment"], [probe]
        )


def from_kubernetes():
    secrets = {"redis-password": PASSWORD, "root-token": TOKEN}
    for pod in (each["spec"]["template"] for each in MANIFESTS if "template" in each["spec"]):
        (box,) = pod["spec"]["containers"]
        environment = {
            each["name"]: each.get("value") or secrets[each["valueFrom"]["secretKeyRef"]["key"]]
            for each in box["env"]
        }
        words = [*box.get("command", []), *box.get("args", [])]
        command = [environment[word[2:-1]] if word.startswith("$(") else word for word in words]
        ports, probes = {p["name"]: p["containerPort"] for p in box.get("ports", [])}, []
        for probe in (value for key, value in box.items() if key.endswith("Probe")):
            if "exec" in probe:
                probes.append(probe["exec"]["command"])
            elif "httpGet" in probe:
                probes.append((ports[probe["httpGet"]["port"]], probe["httpGet"]["path"]))
            else:
                probes.append(ports[probe["tcpSocket"]["port"]])
        yield Container(box["name"], box["image"], command, environment, probes)


class Host:
    def __init__(self, deployment):
        self.deployment, folder = deployment, write_certificates(deployment.folder)
        self.ports = {port: free_port() for port in (6379, 50051, 9090)}
        self._places = {str(old): str(new) for old, new in self.ports.items()} | {
            "0.0.0.0": "127.0.0.1",
            "//redis:": "//127.0.0.1:",
            "//graphcomics-redis:": "//127.0.0.1:",
            "/opt/graphcomics/bin": str(BIN),
            "$PATH": os.environ["PATH"],
            "/etc/graphcomics/tls.crt": f"{folder}/server.pem",
            "/etc/graphcomics/tls.key": f"{folder}/server.key",
            "/etc/redis": str(folder),
            "/data": str(folder),
            "/tmp": str(folder),
        }
        (folder / "redis.conf").write_text(self.local((DEPLOY / "redis.conf").read_text()))

    def local(self, text):
        pattern = "|".join(map(re.escape, self._places))
        return re.sub(pattern, lambda found: self._places[found[0]], text)

    def environment(self, container):
        image = dict(word.split("=", 1) for line in instructions("ENV") for word in line.split())
        given = (image if container.image == "graphcomics" else {}) | container.environment
        return {name: self.local(value) for name, value in given.items()}

    def start(self, container):
        command = map(self.local, container.command or json.loads(instructions("CMD")[0]))
        self.deployment.start(container.name, *command, environment=self.environment(container))

    def passes(self, container, probe):
        if isinstance(probe, list):
            environment = os.environ | self.environment(container)
            command = [*map(self.local, probe)]
            return not subprocess.run(command, env=environment, capture_output=True).returncode
        if isinstance(probe, int):
            return listens(self.ports[probe])
        port = self.ports[probe[0]]
        return listens(port) and http_get(port, probe[1])[0] == 200


@pytest.mark.skipif(not shutil.which("redis-server"), reason="redis-server is not installed")
@pytest.mark.parametrize("containers", [from_compose, from_kubernetes])
def test_the_commands_settings_and_probes_work_as_processes(deployment, containers):
    host, containers = Host(deployment), list(containers())

    def results():
        return {host.passes(each, probe) for each in containers for probe in each.probes}

    assert sorted(each.name for each in containers) == ["redis", "staging", "worker"]
    assert results() == {False}
    for container in containers:
        host.start(container)
    eventually(lambda: results() == {True})
    secure = any("GRAPHCOMICS_TLS_KEY" in each.environment for each in containers)
    address = f"{'tls://' * secure}127.0.0.1:{host.ports[50051]}"
    tls = graphcomics.Tls(deployment.folder / "ca.pem")
    with (
        graphcomics.connect(address, tls=tls) as stranger,
        pytest.raises(graphcomics.UnauthenticatedError),
    ):
        stranger.sessions()
    with graphcomics.connect(address, token=TOKEN, tls=tls) as client:
        comic = client.open(OFFICE).comic(split="story")
        deployment.kill("redis")
        host.start(next(each for each in containers if each.name == "redis"))
        assert client.sessions()[0].comic().panels == comic.panels
    assert not any(" Set " in entry["message"] for entry in deployment.entries("staging"))


def test_the_compose_file_fits_its_schema():
    check = [BIN / "check-jsonschema", "--builtin-schema", "vendor.compose-spec"]
    subprocess.run([*check, DEPLOY / "compose.yaml"], check=True)


@pytest.mark.parametrize("manifest", MANIFESTS, ids=lambda each: each["kind"])
def test_each_manifest_fits_its_schema(manifest):
    kubernetes_validate.validate(manifest, kubernetes_validate.latest_version(), strict=True)


def test_what_the_image_copies_builds_and_it_does_not_run_as_root(tmp_path):
    for *sources, target in map(shlex.split, instructions("COPY")):
        for source in (ROOT / name for name in sources if not sources[0].startswith("--from")):
            assert f"!{source.name}" in (ROOT / ".dockerignore").read_text().split()
            (shutil.copytree if source.is_dir() else shutil.copy)(source, tmp_path / target)
    build = [sys.executable, "-m", "build", "--wheel", "--no-isolation", tmp_path]
    subprocess.run(build, check=True, capture_output=True)
    assert instructions("USER") == ["10001:10001"]
