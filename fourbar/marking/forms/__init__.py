"""Where the instructor types: written from the standing, and read back as decisions."""
