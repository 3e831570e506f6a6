"""PDF reports: each is a document of blocks, which one Typst template sets."""
