"""Site files, horizons, weather and results, in and out. Other conventions stop here."""
