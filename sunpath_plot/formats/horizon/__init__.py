"""Horizon files, in and out."""
