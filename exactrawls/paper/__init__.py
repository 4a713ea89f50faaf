"""Replay of the registry, symbolic claims, impossibility proofs and simulations."""
