"""Looking for counterexamples: by Hypothesis, by exhaustive sweeps, and across all rules and axioms."""
