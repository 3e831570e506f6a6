"""What has been deleted: its list, restoring a portfolio, and removing it for good in time."""
