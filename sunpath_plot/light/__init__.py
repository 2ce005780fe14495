"""What arrives: clear skies, weather, and the collectors that catch it."""
