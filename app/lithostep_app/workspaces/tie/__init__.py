"""The Tie workspace."""
