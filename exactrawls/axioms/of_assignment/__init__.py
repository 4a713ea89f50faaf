"""Axioms that judge one assignment."""
