"""One analysis over many sites, on this machine's cores or a Dask cluster."""

from .output import BatchOutput, compare_sites, open_batch
from .run import BatchSummary, run_batch

__all__ = ["BatchOutput", "BatchSummary", "compare_sites", "open_batch", "run_batch"]
