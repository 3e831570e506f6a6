"""Calculations only: nothing here knows of the web, the database or a language."""
