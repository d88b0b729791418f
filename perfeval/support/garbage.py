"""Keeps Python's garbage collector from costing a tenth of a short run. Only perfeval's own processes call this."""

import atexit
import gc

NEW_OBJECTS = 1_000_000
"""The number of new objects after which the collector looks for garbage. Imports and models make many, and little."""


def collect_rarely() -> None:
    """Look for garbage seldom, and not at all as the process ends."""
    gc.set_threshold(NEW_OBJECTS)
    atexit.register(gc.freeze)
