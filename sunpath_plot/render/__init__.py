"""Charts of results. None uses pyplot or leaves a setting of matplotlib changed."""
