"""A learned rock model: what it holds, and what it says of a well. `training` makes one."""
