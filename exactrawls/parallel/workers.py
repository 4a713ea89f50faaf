"""Where chunks run: in this process, or in worker processes on this machine.

The workers are plain children that read a pipe. Unlike a multiprocessing pool they never run the user's script again,
they end when their parent is killed, and losing one costs only its chunk.
"""

import os
import pickle
import signal
import subprocess
import sys
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import lru_cache, partial
from queue import SimpleQueue
from typing import Any, Protocol

from exactrawls.model.errors import InputError, RuleError
from exactrawls.search.examiner import Chunk, Examiner, Report
from exactrawls.search.fingerprint import Fingerprint, fingerprint
from exactrawls.search.job import Job
from exactrawls.text.messages import printable

ATTEMPTS = 3
_BOOT = "import sys; sys.path[:] = sys.argv[1:]; from {} import serve; serve()"


class Runner(Protocol):
    @property
    def width(self) -> int:
        """How many chunks to keep under way."""

    def submit(self, chunk: Chunk) -> Callable[[], Report]:
        """Start on a chunk. The function returned waits for its report."""

    def close(self) -> None: ...


class Stranded(InputError):
    """The rule or the predicate cannot be carried to another process."""


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def spawn(module: str) -> "subprocess.Popen[bytes]":
    """Start a child, on pipes, that runs this module's `serve` with our import path."""
    command = [sys.executable, "-B", "-c", _BOOT.format(module), *map(os.path.abspath, sys.path)]
    return subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, start_new_session=True)


@lru_cache(maxsize=1)
def examiner_abroad(job: Job, prints: Fingerprint) -> Examiner:
    """The examiner in a worker, which must see the same rule as the process that sent it the job."""
    found, by_name = fingerprint(job), job.rule is not None and job.rule.function is None
    if found.behaviour != prints.behaviour or (by_name and found.source != prints.source):
        raise RuleError(
            "a worker's copy of the rule differs from the one that the sweep began with; "
            "give every worker the same files, and keep the rule free of randomness"
        )
    return Examiner(job)


class InProcess:
    width = 1

    def __init__(self, job: Job) -> None:
        self._examiner = Examiner(job)

    def submit(self, chunk: Chunk) -> Callable[[], Report]:
        return partial(self._examiner, chunk)

    def close(self) -> None:
        pass


class Workers:
    def __init__(self, job: Job, prints: Fingerprint, count: int) -> None:
        try:
            self._job = pickle.dumps((job, prints))
        except (pickle.PicklingError, AttributeError, TypeError) as error:
            raise _stranded(error) from None
        self.width = 4 * count
        self._closed = False
        self._children: list[subprocess.Popen[bytes]] = []
        self._idle: SimpleQueue[subprocess.Popen[bytes]] = SimpleQueue()
        self._threads = ThreadPoolExecutor(count)
        try:
            for _ in range(count):
                self._idle.put(self._start())
            self._ask(Chunk(job.sizes[0], (), ()))  # fails now if the job cannot be unpacked there
        except BaseException:
            self.close()
            raise

    def _start(self) -> "subprocess.Popen[bytes]":
        child = spawn(__name__)
        self._children.append(child)
        return child

    def submit(self, chunk: Chunk) -> Callable[[], Report]:
        return self._threads.submit(self._ask, chunk).result

    def _ask(self, chunk: Chunk) -> Report:
        child: Any = self._idle.get()
        try:
            for _ in range(ATTEMPTS):
                try:
                    pickle.dump((self._job, chunk), child.stdin)
                    child.stdin.flush()
                    answer: Report | Exception = pickle.load(child.stdout)
                except (OSError, EOFError, pickle.UnpicklingError):
                    if self._closed:
                        break
                    child = self._start()
                else:
                    if isinstance(answer, Exception):
                        raise answer
                    return answer
        finally:
            self._idle.put(child)
        raise lost_workers()

    def close(self) -> None:
        self._closed = True
        for child in self._children:
            child.kill()
        self._threads.shutdown(cancel_futures=True)
        for child in self._children:
            child.kill()  # one may have been started in the meantime
            with suppress(OSError), child:
                pass


def lost_workers() -> InputError:
    return RuleError(
        "worker after worker died on the same chunk; see whether the rule crashes or fills the memory, "
        "then run the same command again to resume"
    )


def _stranded(error: Exception) -> Stranded:
    return Stranded(
        f"the function cannot be sent to a worker ({printable(str(error))}); "
        "define it at the top level of a module that can be imported, or use one worker"
    )


def serve() -> None:
    """A worker's life: answer chunks until the pipe closes."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent decides what Ctrl-C means
    answers = os.fdopen(os.dup(1), "wb", buffering=0)
    os.dup2(2, 1)  # a rule that prints must not write into the pipe
    examiner = None
    with suppress(EOFError, BrokenPipeError, pickle.UnpicklingError):
        while True:
            job, chunk = pickle.load(sys.stdin.buffer)
            answer: Report | Exception
            try:
                examiner = examiner or examiner_abroad(*_unpacked(job))
                answer = examiner(chunk)
            except InputError as error:
                answer = error
            answers.write(pickle.dumps(answer))


def _unpacked(job: bytes) -> Any:
    try:
        return pickle.loads(job)
    except (ImportError, AttributeError) as error:
        raise _stranded(error) from None
