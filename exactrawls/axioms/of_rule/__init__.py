"""Axioms that relate two outputs of a rule."""
