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


def test_against_a_server(real):
    assert rscript(Path(__file__).with_name("against_a_server.R"), real.url).count("Test passed") == 7


def test_a_retry_repeats_its_idempotency_key_and_a_saved_server_holds_no_key():
    posts = []

    class Flaky(BaseHTTPRequestHandler):
        def do_GET(self):
            self.answer(200)

        def do_POST(self):
            self.rfile.read(int(self.headers["Content-Length"]))
            posts.append((self.headers["Idempotency-Key"], self.headers["Authorization"]))
            if len(posts) != 1:
                self.answer(503 if len(posts) == 2 else 201)

        def answer(self, status):
            self.send_response(status)
            self.end_headers()
            self.wfile.write(b'{"id": "1", "warnings": []}')

        def log_message(self, *_):
            pass

    with HTTPServer(("127.0.0.1", 0), Flaky) as mock:
        threading.Thread(target=mock.serve_forever, daemon=True).start()
        script = f"""server <- clupea::clupea_connect("http://127.0.0.1:{mock.server_port}", "hush")
        for (turn in 1:2) {{ set.seed(1); clupea::clupea_upload(server, data.frame(age = 1)) }}
        cat(rawToChar(serialize(server, NULL, ascii = TRUE)))"""
        saved = rscript("-e", script)
        mock.shutdown()
    assert posts[0] == posts[1] == posts[2] != posts[3]
    assert posts[0][1] == "Bearer hush"
    assert "127.0.0.1" in saved and "hush" not in saved
