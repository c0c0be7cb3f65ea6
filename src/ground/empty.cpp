// Removed once this folder has a source of its own.
