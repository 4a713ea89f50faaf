"""The former home of `outside_option`."""

from exactrawls.reading.wording import outside_option

__all__ = ["outside_option"]
