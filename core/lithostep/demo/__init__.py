"""A synthetic field, computed from a seeded earth model."""

from lithostep.demo.field import demo_project

__all__ = ["demo_project"]
