"""The use of the federal geoportal: who may, how often, and what is remembered."""
