"""Typeset pages: the assessment report and the field sheet."""
