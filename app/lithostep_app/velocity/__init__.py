"""What the Drift and VSP workspaces share."""
