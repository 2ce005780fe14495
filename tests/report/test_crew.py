import os
import signal
import sys
import threading
from functools import partial

import pytest

from sunpath_plot.report.crew import Crew, spare_cores

pytestmark = [
    pytest.mark.skipif(sys.platform != "linux", reason="copies are made only on Linux"),
    pytest.mark.filterwarnings("ignore:.*use of fork:DeprecationWarning"),
]


@pytest.fixture
def pipe():
    ends = os.pipe()
    yield ends
    for end in ends:
        os.close(end)


def assert_no_such_process(process):
    with pytest.raises(ProcessLookupError):
        os.kill(process, 0)


@pytest.mark.parametrize(("count", "copies"), [(0, 2), (1, 3), (9, 0), (9, 3), (2500, 1)])
def test_results_come_in_the_order_of_the_jobs(count, copies):
    shares = []
    with Crew([partial(pow, number, 2) for number in range(count)], copies) as crew:
        assert crew.results(shares.append) == [number**2 for number in range(count)]
    assert shares == sorted(shares) and all(0 <= share < 1 for share in shares)


def test_a_copy_hands_back_more_than_a_pipe_holds_and_is_cleared_away(pipe):
    def job():
        os.write(pipe[1], b".")
        return os.getpid(), bytes(1 << 20)

    with Crew([job], 1) as crew:
        os.read(pipe[0], 1)
        [(process, data)] = crew.results()
    assert process != os.getpid() and len(data) == 1 << 20
    assert_no_such_process(process)


def test_a_job_whose_copy_died_is_done_again(pipe):
    here = os.getpid()

    def job():
        if os.getpid() != here:
            os.write(pipe[1], b".")
            os.kill(os.getpid(), signal.SIGKILL)
        return "done"

    with Crew([job], 1) as crew:
        os.read(pipe[0], 1)
        assert crew.results() == ["done"]


def test_an_error_in_a_copy_is_raised_here(pipe):
    def job():
        os.write(pipe[1], b".")
        raise LookupError("no such thing")

    with Crew([job], 1) as crew, pytest.raises(LookupError, match="no such thing"):
        os.read(pipe[0], 1)
        crew.results()


def test_leaving_early_ends_a_busy_copy(pipe):
    def job():
        os.write(pipe[1], os.getpid().to_bytes(4))
        signal.pause()

    with Crew([job], 1):
        process = int.from_bytes(os.read(pipe[0], 4))
    assert_no_such_process(process)


def test_the_work_is_done_here_if_no_copy_can_be_made(monkeypatch):
    def refuse():
        raise BlockingIOError

    monkeypatch.setattr(os, "fork", refuse)
    with Crew([os.getpid] * 2, 2) as crew:
        assert crew.results() == [os.getpid()] * 2


def test_a_program_with_threads_is_not_copied():
    done = threading.Event()
    other = threading.Thread(target=done.wait)
    other.start()
    spare = spare_cores()
    done.set()
    other.join()
    assert spare == 0
