"""The report on a stored building: its details, the letterhead, and the document."""
