"""Sun × light × silhouettes: a Study of a site from one point, and the results made from it."""
