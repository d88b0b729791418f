"""How a job in a worker tells the process that waits for it how far it has got.

Each job has a small file. A queue would need a lock, which a worker that is killed could keep for ever.
"""

import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

TELL_EVERY = 0.25
"""The least time between two writes, in s."""


@dataclass
class _Job:
    path: Path | None = None
    told_at: float = 0.0


_JOB = _Job()


@contextmanager
def telling(path: Path | None) -> Iterator[None]:
    """Let `tell_share` write to this file while a job runs."""
    _JOB.path = path
    try:
        yield
    finally:
        _JOB.path = None
        if path:
            with suppress(OSError):
                path.unlink()


def tell_share(share: float) -> None:
    """Say what share of the running job is done, from 0 to 1. Outside a worker it does nothing."""
    if _JOB.path and time.monotonic() - _JOB.told_at > TELL_EVERY:
        _JOB.told_at = time.monotonic()
        with suppress(OSError):
            _JOB.path.write_text(f"{share:.3f}", encoding="ascii")


def told_share(path: Path) -> float:
    """Read what a job last said. It is 0 if the job has said nothing, or is writing just now."""
    try:
        return float(path.read_text(encoding="ascii"))
    except (OSError, ValueError):
        return 0.0
