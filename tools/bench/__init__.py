"""A city-sized scene whose water is known in closed form, and the measurements taken on it."""
