"""Results for people: comparisons, explanations in plain sentences, and the page for the assembly."""
