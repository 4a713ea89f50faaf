"""The registry: examples and claims as data files, and their loader.

`load("first-rawlsian-assignment").problem()` is a problem in its JSON form, which `exactrawls.Problem.from_dict` reads.
Loading a file runs nothing that the file names. docs/reference/registry.md describes the format.
"""

from counterexamples.entry import Claim, Entry
from counterexamples.loader import ids, load, read
from counterexamples.schema import RegistryError

__all__ = ["Claim", "Entry", "RegistryError", "ids", "load", "read"]
