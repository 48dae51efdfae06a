"""The command search: one field that finds any action, parameter, well, curve or top."""
