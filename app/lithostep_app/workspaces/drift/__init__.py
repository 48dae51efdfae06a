"""The Drift workspace: calibrating the sonic to checkshots."""
