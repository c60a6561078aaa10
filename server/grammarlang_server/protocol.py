"""pygls's protocol, without its text store and its limits on what can be sent."""

from __future__ import annotations

import asyncio
import json
import logging
import re
from collections.abc import Iterator
from threading import Thread
from typing import Any, BinaryIO

from lsprotocol import types as lsp
from pygls.exceptions import (
    JsonRpcException,
    JsonRpcInvalidParams,
    JsonRpcInvalidRequest,
    JsonRpcParseError,
    JsonRpcServerNotInitialized,
)
from pygls.protocol import LanguageServerProtocol

from grammarlang.render.json_text import dump_json

REQUEST_FAILED = -32803

_CONTENT_LENGTH = re.compile(rb"content-length:\s*(\d{1,10})\s*", re.IGNORECASE)
# pygls ends lines at form feeds, keys texts by a URI's spelling, and converts commands' arguments.
_REPLACED = (
    lsp.TEXT_DOCUMENT_DID_OPEN,
    lsp.TEXT_DOCUMENT_DID_CHANGE,
    lsp.TEXT_DOCUMENT_DID_CLOSE,
    lsp.WORKSPACE_EXECUTE_COMMAND,
    lsp.EXIT,
)

_logger = logging.getLogger(__name__)


class Protocol(LanguageServerProtocol):
    def __init__(self, *args: Any) -> None:
        super().__init__(*args)
        for method in _REPLACED:
            del self.fm.builtin_features[method]
        self._inbox: asyncio.Queue[bytes | None] = asyncio.Queue()

    async def serve(self, incoming: BinaryIO, outgoing: BinaryIO) -> int:
        """Runs until the client says `exit` or goes away, and returns the exit code."""
        self._outgoing = outgoing
        loop = asyncio.get_running_loop()

        def read() -> None:
            try:
                for body in _bodies(incoming):
                    loop.call_soon_threadsafe(self._inbox.put_nowait, body)
            finally:
                loop.call_soon_threadsafe(self.stop)

        Thread(target=read, daemon=True).start()
        while (body := await self._inbox.get()) is not None:
            self._receive(body)
            # A handler starts, and takes its snapshot, before the next message can change the text.
            await asyncio.sleep(0)
        return 0 if self._shutdown else 1

    def stop(self) -> None:
        self._inbox.put_nowait(None)

    def _receive(self, body: bytes) -> None:
        try:
            data = json.loads(body)
        except (ValueError, RecursionError):
            return self._refuse(None, JsonRpcParseError("The message is not JSON."))
        if not isinstance(data, dict) or data.get("jsonrpc") != self.VERSION:
            return self._refuse(None, JsonRpcInvalidRequest("The message is not JSON-RPC 2.0."))
        method = data.get("method")
        if method == lsp.EXIT:
            return self.stop()
        try:
            if self._shutdown:
                raise JsonRpcInvalidRequest("The server has been shut down.")
            if self._workspace is None and method != lsp.INITIALIZE:
                raise JsonRpcServerNotInitialized("The first request must be initialize.")
            self.handle_message(self._structured(data))
        except JsonRpcException as error:
            if method is not None and "id" in data:
                self._refuse(data["id"], error)
        except Exception:
            _logger.exception("Cannot handle %s", method)
        return None

    def _structured(self, data: dict[str, Any]) -> Any:
        try:
            return self.structure_message(data)
        except JsonRpcException:
            message = f"The parameters of {data.get('method')} are not as LSP defines them."
            raise JsonRpcInvalidParams(message) from None

    def _refuse(self, msg_id: Any, error: JsonRpcException) -> None:
        fields = {"code": error.code, "message": error.message}
        self._send_data({"jsonrpc": self.VERSION, "id": msg_id, "error": fields})

    def as_json(self, value: object) -> Any:
        return self._converter.unstructure(value)

    def notify_json(self, method: str, params: dict[str, Any]) -> None:
        self._send_data({"jsonrpc": self.VERSION, "method": method, "params": params})

    def _send_response(
        self, msg_id: str | int, result: Any = None, error: lsp.ResponseError | None = None
    ) -> None:
        if error is None and not isinstance(result, lsp.InitializeResult):
            self._send_data({"jsonrpc": self.VERSION, "id": msg_id, "result": result})
        else:
            super()._send_response(msg_id, result, error)

    def _send_data(self, data: Any) -> None:
        if isinstance(data, dict):
            body = dump_json(data)
        else:
            body = json.dumps(data, default=self._serialize_message)
        try:
            self._outgoing.write(f"Content-Length: {len(body)}\r\n\r\n{body}".encode("ascii"))
            self._outgoing.flush()
        except OSError:
            self.stop()


def _bodies(stream: BinaryIO) -> Iterator[bytes]:
    """Whole messages. pygls reads a line a turn, which is slow while a worker is busy."""
    length = None
    while header := stream.readline():
        if found := _CONTENT_LENGTH.fullmatch(header):
            length = int(found[1])
        elif length is not None and not header.strip():
            yield stream.read(length)
            length = None
