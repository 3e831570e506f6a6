"""Issued reports: frozen PDFs, each kept with what it was made from."""
