"""`python -m ueigen_sym` is the `ueigen` command."""

from .cli import main

if __name__ == "__main__":
    main(prog_name="ueigen")
