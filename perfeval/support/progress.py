"""How a long job reports its progress."""

import time
from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

from perfeval.support.messages import Message, msg

Progress = Callable[[str], None]
Item = TypeVar("Item")


def quiet(_: str) -> None:
    """Show no progress."""


class Tally(Message):
    """A line of progress that also says which stage is under way, and what share of it is done."""

    stage: str
    share: float | None

    @classmethod
    def of(cls, stage: str, detail: str, share: float | None = None) -> "Tally":
        """Make the line `stage: detail`. A terminal draws a bar if it knows the `share`, from 0 to 1."""
        tally = cls(f"{stage}: {detail}", "{stage}: {detail}", {"stage": stage, "detail": detail})
        tally.stage = stage
        tally.share = share
        return tally


def translated_progress(line: str, translate: Callable[[str], str]) -> str:
    """Translate a line of progress. A tally keeps its stage and its share."""
    if isinstance(line, Tally):
        return Tally.of(translate(line.stage), translate(line.values["detail"]), line.share)
    return translate(line)


class Meter:
    """Estimates the time that a long job has left. Work that was found done does not count towards the pace."""

    def __init__(self, stage: str = "") -> None:
        self._stage = stage
        self._start = time.monotonic()
        self._share_found_done = 0.0

    def tally(self, detail: str, share: float, has_worked: bool = True, stage: str = "") -> Tally:
        """Make the line for the moment at which `share` of the work, from 0 to 1, is done. It may be in a new stage."""
        if not has_worked:
            self._start = time.monotonic()
            self._share_found_done = share
        elif self._share_found_done < share < 1:
            seconds = (time.monotonic() - self._start) * (1 - share) / (share - self._share_found_done)
            if seconds < 90:
                detail = msg("{detail}; about {seconds:.0f} s left", detail=detail, seconds=seconds)
            else:
                detail = msg("{detail}; about {minutes:.0f} min left", detail=detail, minutes=seconds / 60)
        return Tally.of(stage or self._stage, detail, share)


def counted(items: Sequence[Item], stage: str, progress: Progress) -> Iterator[Item]:
    """Give each item in turn, and show which it is, of how many, and the time left."""
    meter = Meter(stage)
    for done, item in enumerate(items):
        progress(meter.tally(msg("{number} of {count}", number=done + 1, count=len(items)), done / len(items)))
        yield item
