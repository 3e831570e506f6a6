"""The services of the federal geoportal: their requests, and the reading of their replies."""
