"""The trusted checker. It uses the standard library alone, and runs nothing that a document names."""

from proofs_check.claims import examine, verify
from proofs_check.document import Rejected

__all__ = ["Rejected", "examine", "verify"]
