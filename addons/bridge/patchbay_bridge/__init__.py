from . import extension

__all__ = ["extension"]
