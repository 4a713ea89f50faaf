"""From an axiom and a subject to a verdict, its witness and its certificate."""
