"""Plays a tablet's part, as docs/tablet-api.md describes it."""

import http.client
import json
import ssl
import time
from collections.abc import Sequence
from pathlib import Path
from typing import Any, Optional
from urllib.parse import urlsplit

import numpy as np

Json = dict[str, Any]


def sight(position: Sequence[float], towards: Sequence[float]) -> Json:
    """Of an upright tablet of 1180 by 820 points, in the room's coordinates."""
    back = np.subtract(position, towards) / np.linalg.norm(np.subtract(position, towards))
    right = np.array([back[2], 0, -back[0]]) / np.hypot(back[0], back[2])
    return {"position": list(position), "axes": [*right, *np.cross(back, right), *back], "slopes": [0.59, 0.41],
            "points": 1180}


class Tablet:
    def __init__(self, link: str, certificate: Path) -> None:
        parts = urlsplit(link)
        trust = ssl.create_default_context(cafile=certificate)
        self.connection = http.client.HTTPSConnection(parts.netloc, context=trust, timeout=120)
        self.secret = self.token = parts.fragment
        self.known: Json = {}  # the latest of each part of a frame
        self.jpegs: list[bytes] = []
        self.bytes = 0
        self.used_at = time.monotonic()

    def request(self, target: str, body: Optional[bytes] = None, method: str = "POST") -> tuple[int, bytes]:
        # The master closes a connection that is idle for 20 s. A browser then opens another, as this does.
        if time.monotonic() > self.used_at + 10:
            self.connection.close()
        self.connection.request(method, target, body, {"Authorization": f"Bearer {self.token}"})
        response = self.connection.getresponse()
        answer = response.read()
        self.used_at = time.monotonic()
        self.bytes += len(body or b"") + len(answer)
        return response.status, answer

    def post(self, route: str, body: bytes | Json) -> bytes:
        status, answer = self.request(f"/api/{route}", body if isinstance(body, bytes) else json.dumps(body).encode())
        if status != 200:
            raise RuntimeError(f"{route}: {status} {answer.decode()}")
        return answer

    def join(self, name: str) -> "Tablet":
        self.token = self.secret
        self.token = json.loads(self.post("join", {"name": name}))["token"]
        return self

    def act(self, do: str, **more: Any) -> str:
        return str(json.loads(self.post("act", {"do": do, **more}))["say"])

    def frame(self, **asked: Any) -> Json:
        """Returns what was new."""
        held = {key: part["version"] for key, part in self.known.items() if key != "head"}
        answer = self.post("frame", held | asked)
        at = 4 + int.from_bytes(answer[:4], "little")
        news = dict(json.loads(answer[4:at]))
        self.known |= news
        if "picture" in news:
            ends = at + np.cumsum([0, *(pane["bytes"] for pane in news["picture"]["panes"])])
            self.jpegs = [answer[start:end] for start, end in zip(ends, ends[1:])]
        return news
