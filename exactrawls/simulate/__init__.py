"""The paper's experiments on random markets."""
