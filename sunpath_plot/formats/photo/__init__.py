"""Picture files: their pixels, their tags and their masks."""
