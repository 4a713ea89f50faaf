"""Claims about all rules: that none has some axioms, that one has them, and that no other has."""
