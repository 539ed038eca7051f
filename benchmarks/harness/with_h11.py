"""The `clupea` command with uvicorn's h11 parser in place of ours."""

from unittest.mock import patch

from clupea.cli import main

if __name__ == "__main__":
    with patch("clupea.commands.serving.HttpProtocol", "h11"):
        raise SystemExit(main())
