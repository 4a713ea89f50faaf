"""The same chunks on a Dask cluster. The scheduler hands a lost worker's chunks to another."""

from collections.abc import Callable
from concurrent.futures import CancelledError
from functools import partial
from typing import Any

from exactrawls.model.errors import InputError
from exactrawls.parallel.workers import examiner_abroad, lost_workers
from exactrawls.search.examiner import Chunk, Report
from exactrawls.search.fingerprint import Fingerprint
from exactrawls.search.job import Job
from exactrawls.text.messages import printable, quoted

CONNECT_SECONDS = 10


class Cluster:
    def __init__(self, job: Job, prints: Fingerprint, address: str) -> None:
        try:
            import distributed
        except ImportError:
            raise InputError("--scheduler needs Dask; install it with pip install distributed") from None
        self._task = partial(_examine, job, prints)
        self._address, self._killed = address, distributed.KilledWorker
        try:
            self._client = distributed.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError) as error:
            raise InputError(
                f"cannot reach a Dask scheduler at {quoted(address)} ({printable(str(error))}); "
                "start one with `dask scheduler`, and give the address that it prints"
            ) from None

    @property
    def width(self) -> int:
        """It follows the cluster as workers come and go."""
        try:
            return 4 * max(1, int(sum(self._client.nthreads().values())))
        except (OSError, AttributeError):
            raise self._lost_scheduler() from None

    def submit(self, chunk: Chunk) -> Callable[[], Report]:
        if self._client.status != "running":
            raise self._lost_scheduler()
        # Dask looks inside its arguments for keys and tasks; a closed function keeps the chunk from it.
        return partial(self._result, self._client.submit(_call, partial(self._task, chunk), pure=False))

    def _result(self, future: Any) -> Report:
        try:
            answer: Report | InputError = future.result()
        except self._killed:
            raise lost_workers() from None
        except (CancelledError, OSError):
            raise self._lost_scheduler() from None
        except (ImportError, RuntimeError) as error:
            raise InputError(
                f"the cluster could not run a chunk ({printable(str(error))}); "
                "install this release of exactrawls, and the rule's module, on the scheduler and on every worker"
            ) from None
        if isinstance(answer, InputError):
            raise answer
        return answer

    def _lost_scheduler(self) -> InputError:
        return InputError(f"lost the scheduler at {quoted(self._address)}; start it again, and rerun to resume")

    def close(self) -> None:
        self._client.close()


def _call(task: Callable[[], Report | InputError]) -> Report | InputError:
    return task()


def _examine(job: Job, prints: Fingerprint, chunk: Chunk) -> Report | InputError:
    try:
        return examiner_abroad(job, prints)(chunk)
    except InputError as error:
        return error
