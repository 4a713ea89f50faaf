"""How an axiom of a rule moves from one problem to another, and over which moves it ranges."""
