"""How many threads are worth starting."""

import os
from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

_Given = TypeVar("_Given")
_Made = TypeVar("_Made")
_MOST_THREADS = 6


def threads(most: int) -> int:
    """One for each of the computer's cores, up to a limit."""
    return min(os.cpu_count() or 1, most)


def in_threads(
    work: Callable[[_Given], _Made], pieces: Sequence[_Given], progress: Callable[[float], None] | None = None
) -> Iterator[_Made]:
    """The results for some pieces of work, in their order. numpy lets threads share it among the cores."""
    from concurrent.futures import ThreadPoolExecutor

    pool = ThreadPoolExecutor(threads(_MOST_THREADS))
    try:
        for done, result in enumerate(pool.map(work, pieces), 1):
            yield result
            if progress:
                progress(done / len(pieces))
    finally:
        pool.shutdown(cancel_futures=True)
