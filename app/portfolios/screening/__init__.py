"""The screening in a portfolio: its test on the verified buildings, and its settings."""
