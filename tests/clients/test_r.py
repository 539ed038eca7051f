import os
import signal
import subprocess
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path

import pytest

pytestmark = pytest.mark.usefixtures("r_package")


def rscript(*arguments):
    done = subprocess.run(["Rscript", *arguments], capture_output=True, text=True)
    if "no package called" in done.stderr and "testthat" in done.stderr:
        pytest.skip("needs R's testthat")
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


class Mock(BaseHTTPRequestHandler):
    def do_GET(self):
        self.answer(200)

    def answer(self, status):
        self.send_response(status)
        self.end_headers()
        self.wfile.write(b'{"id": "1", "warnings": []}')

    def log_message(self, *_):
        pass


def against(handler, script):
    with HTTPServer(("127.0.0.1", 0), handler) as mock:
        threading.Thread(target=mock.serve_forever, daemon=True).start()
        connect = f'library(clupea); server <- clupea_connect("http://127.0.0.1:{mock.server_port}", "hush")'
        printed = rscript("-e", f"{connect}; {script}")
        mock.shutdown()
    return printed


def test_against_a_server(real):
    assert rscript(Path(__file__).with_name("against_a_server.R"), real.url).count("Test passed") == 7


def test_a_retry_repeats_its_idempotency_key_and_a_saved_server_holds_no_key():
    posts = []

    class Flaky(Mock):
        def do_POST(self):
            self.rfile.read(int(self.headers["Content-Length"]))
            posts.append((self.headers["Idempotency-Key"], self.headers["Authorization"]))
            if len(posts) != 1:
                self.answer(503 if len(posts) == 2 else 201)

    script = """for (turn in 1:2) { set.seed(1); clupea_upload(server, data.frame(age = 1)) }
    cat(rawToChar(serialize(server, NULL, ascii = TRUE)))"""
    saved = against(Flaky, script)
    assert posts[0] == posts[1] == posts[2] != posts[3]
    assert posts[0][1] == "Bearer hush"
    assert "127.0.0.1" in saved and "hush" not in saved


def test_an_interrupt_stops_the_waiting():
    asked = []

    class Slow(Mock):
        def do_GET(self):
            if self.path != "/v1/models":
                asked.append(self.path)
                if len(asked) == 1:
                    os.kill(int(self.path.rpartition("/")[2]), signal.SIGINT)
                    # Until the client hangs up.
                    self.rfile.read()
                    return
            self.answer(200)

    script = 'tryCatch(clupea_fetch(server, format(Sys.getpid())), interrupt = function(e) cat("stopped"))'
    assert against(Slow, script) == "stopped"
    assert len(asked) == 1


def test_a_redirect_does_not_turn_an_upload_into_a_listing():
    class Moved(Mock):
        def do_POST(self):
            self.rfile.read(int(self.headers["Content-Length"]))
            self.send_response(301)
            self.send_header("Location", "/moved")
            self.end_headers()

    script = "tryCatch(clupea_upload(server, data.frame(age = 1)), clupea_error = function(e) cat(e$message))"
    assert "/moved" in against(Moved, script)
