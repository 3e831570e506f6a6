"""What members and buildings can bear, after Eurocode 8 Part 3."""
