"""The Inversion workspace."""
