"""The lessons' widgets, one to a file. Each can be made with no arguments."""
