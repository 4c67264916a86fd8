"""Importing the package registers the addon."""

from . import addon

__all__ = ["addon"]
