"""The one runner of long work: in this process, in local workers, or on a Dask cluster."""
