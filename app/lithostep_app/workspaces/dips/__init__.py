"""The Dips workspace: arrow plots, the Schmidt net and their interpretation."""
