"""Certificates and explanations: reasons for an assignment that need no trust in the engine that found it."""

from exactrawls.evidence.outputs import certify

__all__ = ["certify"]
