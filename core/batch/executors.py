"""Where jobs run. joblib and Dask do the scheduling, and Dask the retries."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice
from typing import Any

from .._version import __version__
from ..errors import InputError
from .job import Failure, Finished, Job, run_job

_CONNECT_SECONDS = 10
_WORKER_WAIT_SECONDS = 60
_RETRIES = 2
_QUEUED_PER_THREAD = 2


def run_locally(jobs: Iterator[Job], workers: int) -> Iterator[Finished | Failure]:
    from joblib import Parallel, delayed
    from joblib.externals.loky.process_executor import TerminatedWorkerError

    # Without `max_nbytes=None`, joblib would pass large arrays through temporary files.
    pool = Parallel(workers, return_as="generator_unordered", batch_size=1, max_nbytes=None)
    try:
        yield from pool(delayed(run_job)(job) for job in jobs)
    except TerminatedWorkerError:
        raise InputError(
            "A worker process was killed, most likely for lack of memory. Finished sites are "
            "kept: run the command again with fewer --workers."
        ) from None


def run_on_cluster(jobs: Iterator[Job], address: str) -> Iterator[Finished | Failure]:
    """Jobs carry their data, so workers need no shared disk. Only a few are in flight at once."""
    with _connect(address) as client:
        from distributed import as_completed

        running = as_completed(loop=client.loop)
        sites: dict[str, str] = {}

        def top_up() -> None:
            room = _QUEUED_PER_THREAD * max(sum(client.nthreads().values()), 1) - len(sites)
            for job in islice(jobs, max(room, 0)):
                future = client.submit(run_job, job, pure=False, retries=_RETRIES)
                sites[future.key] = job.site
                running.add(future)

        top_up()
        for future in running:
            site = sites.pop(future.key)
            if future.cancelled():
                raise InputError(
                    f"The connection to the cluster at {address} was lost. Finished sites are "
                    "kept: run the command again to resume."
                )
            try:
                outcome = future.result()
            except Exception as error:  # Dask has used up its retries.
                outcome = Failure(site, f"The cluster could not run this site: {error!r}")
            future.release()
            yield outcome
            top_up()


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
