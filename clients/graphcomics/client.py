"""The way into a Graph Comics service."""

from collections.abc import Iterator
from typing import Self
from uuid import uuid4

from graphcomics.connection import Connection, Progress
from graphcomics.errors import GraphComicsError, LimitError
from graphcomics.options import Layout, Reading, Slicing
from graphcomics.session import Session
from graphcomics.sources import Source, Sources, gather, unreadable
from graphcomics_api.v1 import staging_pb2 as api


def connect(
    server: str | None = None,
    *,
    token: str | None = None,
    author: str = "",
    progress: Progress | None = None,
) -> "Client":
    """A client of `server`, of GRAPHCOMICS_SERVER, or else of the embedded stack.

    Watchers see `author` with each edit. `progress(doing, share)` is called during long work.
    Nothing is contacted or started before the first request.
    """
    return Client(Connection(server, token, progress), author)


class Client:
    """Threads may share a client."""

    def __init__(self, connection: Connection, author: str) -> None:
        self._connection, self._author = connection, author

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *details: object) -> None:
        self.close()

    def close(self) -> None:
        """Ends this client's streams. Its sessions stay on the server."""
        self._connection.close()

    def open(
        self,
        sources: Sources = None,
        *,
        nodes: Sources = None,
        reading: Reading | None = None,
        slicing: Slicing | None = None,
        layout: Layout | None = None,
        title: str = "",
        temporary: bool = False,
    ) -> Session:
        """Makes a session from a path, a pandas or Polars frame, a networkx graph, or a list.

        Several sources without times are one slice each; a mapping gives each its label. `nodes`
        are node tables. A `temporary` session is not listed, and is deleted at the end of its
        `with` block, or else after a day. With no sources, the session starts empty, for `feed`.
        """
        files, tables = ([] if each is None else gather(each) for each in (sources, nodes))
        request = api.CreateSessionRequest(
            reading=(reading or Reading()).message(),
            slicing=(slicing or Slicing()).message(),
            layout=(layout or Layout()).message(),
            empty=sources is None,
            title=title,
            temporary=temporary,
            request_id=uuid4().hex,
        )
        request.inputs.extend(map(self._upload, files))
        request.node_tables.extend(map(self._upload, tables))
        job: api.Job = self._connection.call("CreateSession", request).job
        try:
            self._connection.wait(job)
            return self.session(job.session_id)
        except GraphComicsError:
            raise
        except BaseException:  # the interrupt may have come too late to stop the job
            self._connection.try_once(
                "DeleteSession", api.DeleteSessionRequest(session_id=job.session_id)
            )
            raise

    def _upload(self, source: Source) -> api.Input:
        failures: list[OSError] = []

        def chunks() -> Iterator[api.UploadRequest]:
            try:
                sent, size = 0, max(source.size, 1)
                for data in source.chunks():
                    yield api.UploadRequest(data=data)
                    self._connection.progress(
                        "Uploading", min((sent := sent + len(data)) / size, 1)
                    )
            except OSError as error:  # gRPC would log it with a traceback, and hide its cause
                failures.append(error)

        try:
            upload_id = self._connection.call("Upload", chunks).upload_id
        except LimitError as error:  # the service does not know the name yet
            raise LimitError(f"{source.name}: {error}") from None
        if failures:
            raise unreadable(source.name, failures[0])
        return api.Input(upload_id=upload_id, name=source.name, label=source.label)

    def session(self, session_id: str) -> Session:
        """An existing session."""
        request = api.GetSessionRequest(session_id=session_id)
        return Session(
            self._connection, self._connection.call("GetSession", request).session, self._author
        )

    def sessions(self) -> list[Session]:
        """All sessions, oldest first."""
        found: list[Session] = []
        request = api.ListSessionsRequest(page_size=200)
        while True:
            page = self._connection.call("ListSessions", request)
            found += [Session(self._connection, each, self._author) for each in page.sessions]
            if not page.next_page_token:
                return found
            request.page_token = page.next_page_token
