"""Server addresses, and the channels to them."""

import os
import re
from dataclasses import dataclass
from pathlib import Path

import grpc

from graphcomics.errors import InvalidInputError
from graphcomics.sources import unreadable
from graphcomics_api.text import quoted

File = str | os.PathLike[str] | None
_OPTIONS = [
    ("grpc.enable_http_proxy", 0),  # http_proxy would capture loopback too
    ("grpc.max_receive_message_length", 64 << 20),  # the scene of a very large comic
    ("grpc.keepalive_time_ms", 30_000),
    ("grpc.http2.max_pings_without_data", 0),
    ("grpc.min_reconnect_backoff_ms", 4000),  # despite its name, the time allowed to connect
    ("grpc.use_local_subchannel_pool", 1),  # so that a new channel really connects anew
]


def _read(path: File, variable: str) -> bytes | None:
    path = path or os.environ.get(variable)
    try:
        return Path(path).read_bytes() if path else None
    except OSError as error:
        raise unreadable(str(path), error) from None


@dataclass(frozen=True)
class Tls:
    """PEM files for tls:// servers. Each defaults to GRAPHCOMICS_CA, _CERT or _KEY."""

    ca: File = None  # the authority behind the server, if it is not a public one
    cert: File = None  # for a server that asks for a client certificate
    key: File = None

    def credentials(self) -> grpc.ChannelCredentials:
        cert, key = _read(self.cert, "GRAPHCOMICS_CERT"), _read(self.key, "GRAPHCOMICS_KEY")
        if bool(cert) != bool(key):
            raise InvalidInputError(
                "A client certificate needs both GRAPHCOMICS_CERT and GRAPHCOMICS_KEY."
            )
        return grpc.ssl_channel_credentials(_read(self.ca, "GRAPHCOMICS_CA"), key, cert)


def addresses_of(server: str) -> list[str]:
    addresses = [address.strip() for address in server.split(",")] if server else []
    for address in addresses:
        if not re.fullmatch(r"unix:.+|(tls://)?(\[[\w:.%]+\]|[\w.-]+):\d{1,5}", address):
            raise InvalidInputError(
                f"{quoted(address)} is not a server address. "
                "Write HOST:PORT, tls://HOST:PORT or unix:PATH."
            )
    return addresses


def channel_to(address: str, tls: Tls) -> grpc.Channel:
    if address.startswith("tls://"):
        return grpc.secure_channel(address.removeprefix("tls://"), tls.credentials(), _OPTIONS)
    return grpc.insecure_channel(address, _OPTIONS)
