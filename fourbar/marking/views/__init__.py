"""Files that show the standing. Nothing is ever read back from them."""
