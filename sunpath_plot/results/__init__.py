"""Results as sentences, tables, JSON and CSV. Nothing here works a figure out or opens a file."""
