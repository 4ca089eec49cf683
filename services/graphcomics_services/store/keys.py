"""Every Redis key. Each starts with gc:<format>: and, but for the job queue's, a workspace.

blob:<key>               list of chunks; expires unless a session holds it
holders:<key>            set of the sessions that hold the blob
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
signal:<topic>           channel that wakes the watchers of one session or job
"""

from dataclasses import dataclass

FORMAT = 1
DEFAULT_WORKSPACE = "default"
QUEUE_PREFIX = f"gc:{FORMAT}:_queue:"
LIVE_PARTS = ("live", "senders", "batches", "steps", "keyframes", "moments")
SIGNALS = f"gc:{FORMAT}:*:signal:*"


@dataclass(frozen=True)
class Keys:
    workspace: str

    def __call__(self, *words: str) -> str:
        return ":".join([f"gc:{FORMAT}", self.workspace, *words])
