"""What the Tie and Inversion workspaces share."""
