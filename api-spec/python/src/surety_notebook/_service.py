"""The REST API, over the standard library's HTTP."""

from __future__ import annotations

import contextlib
import http.client
import json
import os
from collections.abc import Mapping
from typing import IO, Any
from urllib.parse import quote, urlencode, urlsplit

Json = dict[str, Any]


class SuretyError(Exception):
    """A refusal or a failed job, in the service's own words. `status` is HTTP's, and `errors` lists each fault."""

    def __init__(self, message: str, status: int | None = None, errors: list[Json] | None = None) -> None:
        super().__init__(message)
        self.status = status
        self.errors = errors or []


class Service:
    def __init__(self, url: str, key: str | None) -> None:
        self.url = url.rstrip("/")
        self._parts = urlsplit(self.url)
        if self._parts.scheme not in ("http", "https"):
            raise ValueError("The service's URL must begin with http:// or https://.")
        self._headers = {"Authorization": "Bearer " + "".join(key.split())} if key else {}

    def get(self, *path: str, **query: object) -> Json:
        answer: Json = json.loads(self.send("GET", path, query))
        return answer

    def post(self, *path: str, body: Mapping[str, object]) -> Json:
        # NumPy's numbers are not JSON until they are made plain.
        text = json.dumps(body, default=lambda number: number.item(), allow_nan=False).encode()
        answer: Json = json.loads(self.send("POST", path, {}, text, {"Content-Type": "application/json"}))
        return answer

    def upload(self, kind: str, file: IO[bytes], query: Mapping[str, object]) -> Json:
        headers = {"Content-Type": "application/octet-stream", "Content-Length": str(os.fstat(file.fileno()).st_size)}
        answer: Json = json.loads(self.send("POST", (kind,), query, file, headers))
        return answer

    def follow(self, kind: str, job: Json) -> Json:
        """Waits for a job's end, and returns it as it is then."""
        while job["status"] in ("QUEUED", "RUNNING"):
            job = self.get(kind, job["id"], wait=30)
        if job["status"] != "SUCCEEDED":
            raise SuretyError(f"The job ended as {job['status']}. {job.get('failure') or ''}".strip())
        return job

    def send(
        self,
        method: str,
        path: tuple[str, ...],
        query: Mapping[str, object],
        body: bytes | IO[bytes] | None = None,
        headers: Mapping[str, str] | None = None,
    ) -> bytes:
        route = "/".join(quote(part, safe="") for part in path)
        target = f"{self._parts.path}/api/v1/{route}?{urlencode(query)}".rstrip("?")
        kind = http.client.HTTPSConnection if self._parts.scheme == "https" else http.client.HTTPConnection
        with contextlib.closing(kind(self._parts.netloc, blocksize=1 << 16)) as connection:
            try:
                # The service may refuse a file before all of it has come, and its answer then says why.
                with contextlib.suppress(BrokenPipeError, ConnectionResetError):
                    connection.request(method, target, body, {**self._headers, **(headers or {})})
                response = connection.getresponse()
                content = response.read()
            except (OSError, http.client.HTTPException) as cause:
                raise SuretyError(f"The service at {self.url} gave no answer: {cause}") from cause
        if response.status // 100 == 2:
            return content
        if not response.getheader("Content-Type", "").startswith("application/problem+json"):
            raise SuretyError(f"The service answered {response.status}.", response.status)
        problem = json.loads(content)
        errors = problem.get("errors") or []
        raise SuretyError("\n".join(map(_sentence, errors)) or problem["detail"], response.status, errors)


def _sentence(error: Json) -> str:
    places = [f"{name} {error[name]}" for name in ("line", "column") if error.get(name)]
    place = ", ".join(places) or str(error.get("pointer") or "").lstrip("#/")
    return f"{place}: {error['detail']}" if place else str(error["detail"])
