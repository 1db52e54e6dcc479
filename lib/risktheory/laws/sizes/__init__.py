"""Laws of the size of a claim."""
