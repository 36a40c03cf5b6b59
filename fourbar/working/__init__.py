"""Calculations that keep their steps."""

from fourbar.working.steps import Step, Working

__all__ = ["Step", "Working"]
