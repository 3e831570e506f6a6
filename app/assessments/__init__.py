"""Assessing buildings and explaining the result. Nothing here is stored."""
