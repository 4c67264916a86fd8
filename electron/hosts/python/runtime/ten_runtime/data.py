from ._buffered import Buffered


class Data(Buffered):
    _kind = "data"
