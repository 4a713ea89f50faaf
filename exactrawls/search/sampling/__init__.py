"""The search by Hypothesis."""
