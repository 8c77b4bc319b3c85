"""Polynomial systems into points and families. Nothing here knows of hypermatrices."""
