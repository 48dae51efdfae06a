"""The VSP workspace: first breaks and interval velocities."""
