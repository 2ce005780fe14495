"""The sun-path chart."""
