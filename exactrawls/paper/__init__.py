"""The replay of the registry."""
