"""The YAML site file."""
