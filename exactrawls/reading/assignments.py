"""The former home of `read_assignment`."""

from exactrawls.reading.results.assignments import read_assignment

__all__ = ["read_assignment"]
