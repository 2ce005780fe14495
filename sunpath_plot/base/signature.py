"""The words in the metadata of a picture or a PDF by which we know that we drew it, and so may replace it."""

SIGNATURE = "Drawn by sunpath-plot"
