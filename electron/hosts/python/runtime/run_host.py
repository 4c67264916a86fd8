"""Hosts one extension for the runner, which speaks to it over standard input and output."""

from ten_runtime._host.process import main

if __name__ == "__main__":
    main()
