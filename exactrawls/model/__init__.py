"""Problems, assignments, dominance orders and errors: the values that every other layer passes around."""
