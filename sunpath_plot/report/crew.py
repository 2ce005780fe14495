"""Sharing jobs with copies of this process, which start with all that it has loaded and worked out."""

import os
import pickle
import signal
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from typing import BinaryIO, Generic, NoReturn, Self, TypeVar

_Result = TypeVar("_Result")
_TICKET_BYTES = 2
# A pipe is sure to hold a page. Any further jobs are left to this process.
_MOST_TICKETS = 4096 // _TICKET_BYTES


def spare_cores() -> int:
    """Cores that copies could use. Forking is unsafe on macOS or among threads, and Windows has none."""
    if sys.platform != "linux" or threading.active_count() > 1:
        return 0
    return len(os.sched_getaffinity(0)) - 1


class Crew(Generic[_Result]):
    """Within ``with``, the copies take jobs in order. Only what a job returns comes back from one."""

    def __init__(self, jobs: Sequence[Callable[[], _Result]], copies: int) -> None:
        self._jobs, self._size = jobs, min(copies, len(jobs))
        self._copies: dict[int, BinaryIO] = {}
        self._tickets: int | None = None

    def __enter__(self) -> Self:
        if self._size > 0:
            with suppress(OSError):
                self._start()
        return self

    def __exit__(self, *_: object) -> None:
        for process, answers in self._copies.items():
            answers.close()
            # A program that ignores SIGCHLD has its children cleared away for it.
            with suppress(ProcessLookupError, ChildProcessError):
                os.kill(process, signal.SIGKILL)
                os.waitpid(process, 0)
        if self._tickets is not None:
            os.close(self._tickets)

    def results(self, progress: Callable[[float], None] = lambda _: None) -> list[_Result]:
        """Join in. What no copy finished is done here, so that a job's error is raised here too."""
        done: dict[int, _Result] = {}
        taken = 0
        for taken in self._take():
            progress(taken / len(self._jobs))
            done[taken] = self._jobs[taken]()
        for answers in self._copies.values():
            with suppress(EOFError, pickle.UnpicklingError):
                done |= pickle.load(answers)
        for index, job in enumerate(self._jobs):
            if index not in done:
                progress(max(index, taken) / len(self._jobs))
                done[index] = job()
        return [done[index] for index in range(len(self._jobs))]

    def _start(self) -> None:
        self._tickets, issue = os.pipe()
        with os.fdopen(issue, "wb") as tickets:
            for index in range(min(len(self._jobs), _MOST_TICKETS)):
                tickets.write(index.to_bytes(_TICKET_BYTES))
        for _ in range(self._size):
            read, write = os.pipe()
            with os.fdopen(write, "wb") as answers:
                try:
                    process = os.fork()
                except OSError:
                    os.close(read)
                    raise
                if not process:
                    os.close(read)
                    self._work(answers)
            self._copies[process] = os.fdopen(read, "rb")

    def _take(self) -> Iterator[int]:
        while self._tickets is not None and (ticket := os.read(self._tickets, _TICKET_BYTES)):
            yield int.from_bytes(ticket)

    def _work(self, answers: BinaryIO) -> NoReturn:
        try:
            pickle.dump({index: self._jobs[index]() for index in self._take()}, answers)
            answers.flush()
        finally:
            os._exit(0)
