"""Lenses, pose from marks, and finding the sky: arrays in, arrays out."""
