"""The exact simplex method, on numbered variables: one algorithm, and two ways to hold its basis."""
