"""The `clupea` command with the toy model in its catalog."""

from clupea.cli import main

if __name__ == "__main__":
    raise SystemExit(main(catalog="support.toy:CATALOG"))
