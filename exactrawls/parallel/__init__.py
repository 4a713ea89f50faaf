"""The one runner of long work: in this process, in local workers, or on a Dask cluster."""

from exactrawls.parallel.runner import Runner, cores

__all__ = ["Runner", "cores"]
