"""Every Redis key. gc:format holds the format's number. The others start with gc:<format>: and a
workspace, or with _queue for Celery's, or with _all for these:

tokens                   hash of id to TokenRecord
workspaces               set of the workspaces that have had a token
job-times                hash of "<kind> <state> <bound>" to a count, or with "sum" to seconds

In a workspace:

blob:<key>               list of chunks; expires unless a session holds it
holders:<key>            set of the sessions that hold the blob
sizes                    hash of each blob's bytes
loose                    sorted set of the blobs that no session holds, by their last use
draft:<random>           a blob that is being written
sessions                 sorted set of "<creation time>:<id>" of the listed sessions
temporary                sorted set of temporary sessions, by the time of their deletion
session:<id>:log         stream; entry <revision>-0 holds that revision's SessionRecord
session:<id>:requests    hash of request id to the revision that it made
session:<id>:blobs       set of the blobs that the session holds
session:<id>:live        hash of counts: see live.Progress
session:<id>:senders     hash of each sender's last batch number
session:<id>:batches     list of the batches of events that wait for a worker
session:<id>:steps       list of the differences between the live states
session:<id>:keyframes   list of whole live states, one for every KEYFRAME_EVERY steps
session:<id>:moments     list of MomentRecords
session:<id>:people      hash of editor to "<time last heard>:<Presence>"; expires
job:<id>                 JobRecord; expires after the job ends
leases                   sorted set of unfinished jobs, by the time to look at them again
arrivals                 sorted set of the same jobs, but for live ones, by the time they came
signal:<topic>           channel that wakes the watchers of one session or job
"""

from dataclasses import dataclass

FORMAT = 1
DEFAULT_WORKSPACE = "default"
QUEUE_PREFIX = f"gc:{FORMAT}:_queue:"
FORMAT_KEY = "gc:format"
QUEUES = INTERACTIVE, BULK = "interactive", "bulk"
LIVE_HASHES, LIVE_LISTS = ("live", "senders"), ("batches", "steps", "keyframes", "moments")
LIVE_PARTS = LIVE_HASHES + LIVE_LISTS
SIGNALS = f"gc:{FORMAT}:*:signal:*"


@dataclass(frozen=True)
class Keys:
    workspace: str

    def __call__(self, *words: str) -> str:
        return ":".join([f"gc:{FORMAT}", self.workspace, *words])


SHARED = Keys("_all")
