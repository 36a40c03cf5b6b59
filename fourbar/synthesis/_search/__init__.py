"""The inside of `optimal_synthesis`: seeds, a rough descent and an exact polish, in stages."""
