"""The lessons' diagrams, one file to a topic."""
