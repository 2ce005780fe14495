"""Results as words, JSON and CSV."""
