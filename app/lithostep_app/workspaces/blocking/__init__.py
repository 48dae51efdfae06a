"""The Blocking workspace: logs into layers and rocks."""
