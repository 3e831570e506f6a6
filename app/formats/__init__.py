"""Files and typed text in and out, as people really write them."""
