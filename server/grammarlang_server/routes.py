"""How a module offers its handlers, and the view of one file that most of them work on."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any, TypeVar

from lsprotocol import types as lsp
from pygls.exceptions import JsonRpcException

from grammarlang.errors import GrammarError
from grammarlang.ide.markup import Block, as_markdown, as_plain_text
from grammarlang.syntax.source import Source
from grammarlang_server.documents import Json, name_of
from grammarlang_server.protocol import REQUEST_FAILED
from grammarlang_server.server import GrammarServer
from grammarlang_server.snapshots import Snapshot

Handler = TypeVar("Handler", bound=Callable[..., Any])


class View:
    """A file, and the grammar that it is part of, as they were when a request came."""

    def __init__(self, server: GrammarServer, snapshot: Snapshot, uri: str) -> None:
        """Raises `GrammarError`."""
        self.server = server
        self.snapshot = snapshot
        self.document = snapshot.document(name_of(uri))
        self.grammars = snapshot.grammars_of(self.document.name)
        self.grammar = self.grammars[0]

    @cached_property
    def source(self) -> Source:
        return self.snapshot.source_in(self.grammar, self.document.name)

    def markup(self, blocks: Sequence[Block], capability: str) -> Json:
        """In the first format that the client lists under `capability`."""
        formats = self.server.supports(capability) or [lsp.MarkupKind.PlainText]
        if formats[0] == lsp.MarkupKind.Markdown:
            return {"kind": "markdown", "value": as_markdown(blocks)}
        return {"kind": "plaintext", "value": as_plain_text(blocks)}


class Routes:
    def __init__(self) -> None:
        self._queries: list[tuple[str, object, Callable[[View, Any], Any]]] = []

    def query(self, method: str, options: object = None) -> Callable[[Handler], Handler]:
        """Marks a request about one file. It is answered on a worker, from a `View`."""

        def add(answer: Handler) -> Handler:
            self._queries.append((method, options, answer))
            return answer

        return add

    def install(self, server: GrammarServer) -> None:
        for method, options, answer in self._queries:
            server.feature(method, options)(_handler(server, answer))


def _handler(server: GrammarServer, answer: Callable[[View, Any], Any]) -> Callable[[Any], Any]:
    async def handle(params: Any) -> Any:
        snapshot = server.files.snapshot()
        uri = (getattr(params, "text_document", None) or params.item).uri

        def work(_: object) -> Any:
            try:
                view = View(server, snapshot, uri)
            except GrammarError:
                return None
            try:
                return answer(view, params)
            except GrammarError as error:
                raise JsonRpcException(str(error), REQUEST_FAILED) from None

        return await server.scheduler.run("query", work)

    return handle
