"""Which building to verify first, from what an inventory knows. It gives no compliance factor."""
