import ipaddress
import shutil
from datetime import UTC, datetime, timedelta

import pytest
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec

import graphcomics
from graphcomics import Tls
from tests.support.commands import OFFICE, Commands
from tests.support.deployment import free_port
from tests.support.processes import eventually

PEM = serialization.Encoding.PEM


@pytest.fixture
def pems(tmp_path):
    """Two authorities, and what they have signed."""

    def issue(name, signer=None):
        key, now = ec.generate_private_key(ec.SECP256R1()), datetime.now(UTC)
        subject = x509.Name.from_rfc4514_string(f"CN={name}")
        issuer, signing_key = signer or (subject, key)
        host = x509.IPAddress(ipaddress.ip_address("127.0.0.1"))
        usage = x509.KeyUsage(True, False, False, False, False, not signer, False, False, False)
        builder = x509.CertificateBuilder(
            issuer, subject, key.public_key(), x509.random_serial_number()
        )
        builder = builder.not_valid_before(now - timedelta(1)).not_valid_after(now + timedelta(1))
        for extension in (
            x509.BasicConstraints(not signer, None),
            usage,
            x509.SubjectAlternativeName([host]),
            x509.SubjectKeyIdentifier.from_public_key(key.public_key()),
            x509.AuthorityKeyIdentifier.from_issuer_public_key(signing_key.public_key()),
        ):
            builder = builder.add_extension(extension, isinstance(extension, x509.BasicConstraints))
        certificate = builder.sign(signing_key, hashes.SHA256())
        plain = serialization.PrivateFormat.PKCS8, serialization.NoEncryption()
        (tmp_path / f"{name}.pem").write_bytes(certificate.public_bytes(PEM))
        (tmp_path / f"{name}.key").write_bytes(key.private_bytes(PEM, *plain))
        return subject, key

    ours, theirs = issue("ca"), issue("other-ca")
    for name, signer in (("server", ours), ("client", ours), ("stranger", theirs)):
        issue(name, signer)
    return tmp_path


def reaches(address, tls=None):
    with graphcomics.connect(address, tls=tls) as client:
        try:
            return client.sessions() == []
        except graphcomics.UnavailableError:
            return False


def test_tls_with_and_without_client_certificates(deployment, pems):
    deployment.start_redis()
    deployment.set(tls_cert=pems / "server.pem", tls_key=pems / "server.key")
    simple = deployment.start_staging(port=free_port())
    mutual = deployment.start_staging(
        "mutual", "--tls-client-ca", pems / "ca.pem", port=free_port()
    )

    def holder(name):
        return Tls(pems / "ca.pem", pems / f"{name}.pem", pems / f"{name}.key")

    assert reaches(f"tls://{simple}", Tls(pems / "ca.pem"))
    assert not reaches(f"tls://{simple}", Tls(pems / "other-ca.pem"))
    assert not reaches(simple)
    assert reaches(f"tls://{mutual}", holder("client"))
    assert not reaches(f"tls://{mutual}", holder("stranger"))
    run = Commands(pems, GRAPHCOMICS_SERVER=f"tls://{mutual}", GRAPHCOMICS_CA="ca.pem")
    assert "GRAPHCOMICS_CERT" in run.fails("sessions", "list")
    run.environment |= {"GRAPHCOMICS_CERT": "client.pem", "GRAPHCOMICS_KEY": "client.key"}
    assert run.json("sessions", "list") == []


@pytest.mark.skipif(not shutil.which("redis-server"), reason="the embedded Valkey has no TLS")
def test_redis_with_a_password_and_tls(deployment, pems):
    port, password = free_port(), "p@ss/w:rd#%41"
    deployment.start_redis(
        *("--requirepass", password, "--tls-port", port, "--tls-auth-clients", "no"),
        *("--tls-cert-file", pems / "server.pem", "--tls-key-file", pems / "server.key"),
    )
    url = f"rediss://127.0.0.1:{port}/0"
    deployment.set(redis_url=url, redis_password=password, redis_ca=pems / "ca.pem")
    deployment.start_worker()
    with graphcomics.connect(deployment.start_staging()) as client:
        assert client.open(OFFICE).comic().revision == 2

    deployment.set(redis_password="not-the-p@ssword")
    assert not reaches(deployment.start_staging("forgetful"))
    deployment.set(redis_password=password, redis_ca=pems / "other-ca.pem")
    assert not reaches(deployment.start_staging("doubtful"))
    eventually(lambda: "password" in deployment.log("forgetful"))
    eventually(lambda: "certificate verify failed" in deployment.log("doubtful"))
    logs = "".join(map(deployment.log, ["worker", "staging", "forgetful", "doubtful"]))
    assert not any(part in logs for part in ("p@ss", "p%40ss"))
