"""Wrenmouth, the invented harbour town of the demo. scene.py puts it together."""
