"""Files in, a network out."""

from graphcomics_api.v1.network_pb2 import ReadOptions
from graphcomics_services.arrays import Report, ignore_progress
from graphcomics_services.limits import Limits
from graphcomics_services.network.model import Network
from graphcomics_services.readers.assemble import assemble
from graphcomics_services.readers.delimited import read_delimited
from graphcomics_services.readers.draft import Context, Draft, Origin
from graphcomics_services.readers.files import File, unpack
from graphcomics_services.readers.node_link import read_node_link
from graphcomics_services.readers.tables import read_grid
from graphcomics_services.readers.text import decode


def read_network(
    files: list[File], options: ReadOptions, limits: Limits, report: Report = ignore_progress
) -> Network:
    context, drafts = Context(options, limits, len(files) > 1), []
    for file in map(unpack, files):
        origin = Origin(file.name)
        text = decode(file.data, origin)
        draft = (
            read_node_link(text, origin, context)
            if text.startswith("{")
            else read_grid(read_delimited(text, origin, limits), context)
        )
        assert isinstance(draft, Draft)
        draft.label = file.label
        drafts.append(draft)
    return assemble(drafts, context)
