"""HTTP/1.1 that ignores a request to upgrade, as RFC 9110 allows. Java's client asks for h2c by default.

uvicorn's fast parser stops at the head of such a request, and drops its body. Its other parser, h11, does
not, but is slower for every request.
"""

import asyncio
from typing import Any, cast

import httptools
from uvicorn.protocols.http.httptools_impl import HttpToolsProtocol

from clupea.web.transport import PairedWrites


class HttpProtocol(HttpToolsProtocol):
    def connection_made(self, transport: Any) -> None:
        super().connection_made(cast(asyncio.Transport, PairedWrites(transport, self.loop)))

    def data_received(self, data: bytes) -> None:
        self._unset_keepalive_if_required()
        while data:
            try:
                self.parser.feed_data(data)
                return
            except httptools.HttpParserUpgrade as stop:
                if not self._asks_to_upgrade():
                    return
                data = self._head_without_upgrade() + data[stop.args[0] :]
                self.parser = httptools.HttpRequestParser(self)
                self.parser.set_dangerous_leniencies(lenient_data_after_close=True)
            except httptools.HttpParserError:
                self.send_400_response("Invalid HTTP request received.")
                return

    def on_headers_complete(self) -> None:
        if not self._asks_to_upgrade():
            super().on_headers_complete()

    def on_message_complete(self) -> None:
        if not self._asks_to_upgrade():
            super().on_message_complete()

    def _asks_to_upgrade(self) -> bool:
        # The parser takes CONNECT for an upgrade too, whatever its headers.
        return self.parser.should_upgrade() and self.parser.get_method() != b"CONNECT"

    def _head_without_upgrade(self) -> bytes:
        start = b"%s %s HTTP/%s" % (
            self.parser.get_method(),
            self.url,
            self.parser.get_http_version().encode(),
        )
        headers = [b"%s: %s" % header for header in self.headers if header[0] != b"upgrade"]
        return b"\r\n".join([start, *headers, b"", b""])
