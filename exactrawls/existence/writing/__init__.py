"""A certificate in other forms: LaTeX for a referee, and SMT-LIB for another solver."""
