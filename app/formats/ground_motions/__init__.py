"""Ground-motion records: PEER AT2, the ASCII of ESM, ITACA and ObsPy, and tables of numbers."""
