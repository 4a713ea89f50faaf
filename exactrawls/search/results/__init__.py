"""What a search returns, and its finds as registry entries."""
