"""What both kinds of search ask of a profile."""
