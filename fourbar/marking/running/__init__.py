"""A notebook, mended and run in a confined kernel, and what that shows."""
