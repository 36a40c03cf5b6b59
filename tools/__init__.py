"""Tools for those who maintain the course. `run.py` calls them."""
