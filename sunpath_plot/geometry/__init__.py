"""Where the sun is: position, times, day paths and hour lines."""
