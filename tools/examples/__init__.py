"""The generators of data/examples."""
