"""The main window, and what all workspaces share: the session, undo and background jobs."""
