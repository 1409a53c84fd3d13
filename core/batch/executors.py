"""Where jobs run. joblib and Dask do the scheduling, and Dask the retries."""

from __future__ import annotations

import time
from collections.abc import Iterator
from concurrent.futures import CancelledError
from contextlib import suppress
from itertools import islice
from typing import Any

from .._version import __version__
from ..errors import InputError
from ..workers import worker_pool
from .job import Failure, Finished, Job, run_job

_CONNECT_SECONDS = 10
_WORKER_WAIT_SECONDS = 60
_POLL_SECONDS = 0.02
_RESUME = "Finished sites are kept: run the command again to resume."
_RETRIES = 2
_QUEUED_PER_THREAD = 2


def run_locally(jobs: Iterator[Job], workers: int) -> Iterator[Finished | Failure]:
    from joblib import delayed
    from joblib.externals.loky.process_executor import TerminatedWorkerError

    pool = worker_pool(workers, "generator_unordered")
    try:
        yield from pool(delayed(run_job)(job) for job in jobs)
    except TerminatedWorkerError:
        raise InputError(
            "A worker process was killed, most likely for lack of memory. Finished sites are "
            "kept: run the command again with fewer --workers."
        ) from None


def run_on_cluster(jobs: Iterator[Job], address: str) -> Iterator[Finished | Failure]:
    """Jobs carry their data, so workers need no shared disk. Only a few are in flight at once."""
    client = _connect(address)
    try:
        yield from _outcomes(client, jobs, address)
    except InputError:
        raise
    except Exception as error:
        # Which error Dask raises depends on the call that its scheduler died under.
        if client.status == "running" and not isinstance(error, OSError | CancelledError):
            raise
        raise InputError(
            f"The connection to the cluster at {address} was lost. {_RESUME}"
        ) from None
    finally:
        with suppress(OSError, CancelledError):
            client.close()


def _outcomes(client: Any, jobs: Iterator[Job], address: str) -> Iterator[Finished | Failure]:
    sites: dict[Any, str] = {}
    last_staffed = time.monotonic()
    while True:
        threads = sum(client.nthreads().values())
        for job in islice(jobs, max(_QUEUED_PER_THREAD * max(threads, 1) - len(sites), 0)):
            sites[client.submit(run_job, job, pure=False, retries=_RETRIES)] = job.site
        if not sites:
            return
        if threads:
            last_staffed = time.monotonic()
        elif time.monotonic() - last_staffed > _WORKER_WAIT_SECONDS:
            raise InputError(f"The cluster at {address} has no workers left. {_RESUME}")
        time.sleep(_POLL_SECONDS)
        for future in [each for each in sites if each.done()]:
            try:
                outcome = future.result(timeout=_CONNECT_SECONDS)
            except TimeoutError:
                continue  # Its worker died holding the result, which is computed again.
            except Exception as error:
                if future.status != "error":
                    raise
                outcome = Failure(sites[future], f"The cluster could not run this site: {error!r}")
            del sites[future]
            future.release()
            yield outcome


def _connect(address: str) -> Any:
    import warnings

    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            '--cluster needs Dask. Install the extra in a clone: pip install ".[cluster]".'
        ) from None
    # Sending each job's data with it is deliberate: unlike scattered data, it survives a worker.
    warnings.filterwarnings("ignore", "Sending large graph", UserWarning)
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"No Dask scheduler answers at {address}: {error}") from None
    try:
        _check_workers(client, address)
    except BaseException:
        client.close()
        raise
    return client


def _check_workers(client: Any, address: str) -> None:
    package = __name__.removesuffix(".batch.executors")

    # Nested, so that it is sent whole and runs even where the package is missing.
    def release() -> str:
        from importlib import import_module

        try:
            return import_module(package).__version__
        except (ImportError, AttributeError):
            return "none"

    try:
        client.wait_for_workers(1, timeout=_WORKER_WAIT_SECONDS)
    except TimeoutError:
        raise InputError(f"The scheduler at {address} has no workers. Start one.") from None
    for worker, found in client.run(release, on_error="ignore").items():
        if found != __version__:
            raise InputError(
                f"The worker {worker} must be able to import {package} {__version__}, but has "
                f"{found}. Install Heliovane there the same way as here."
            )
