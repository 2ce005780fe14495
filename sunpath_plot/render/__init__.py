"""Charts of results. Nothing here uses pyplot or leaves a setting of matplotlib changed."""
