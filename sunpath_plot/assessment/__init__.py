"""Sun × light × silhouettes: results, what-ifs and maps."""
