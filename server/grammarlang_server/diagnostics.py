"""Gets findings to the client: it pulls them if it can, and else they are pushed."""

from __future__ import annotations

import asyncio
from collections.abc import Callable
from contextlib import suppress
from hashlib import sha256
from typing import Any, TypeVar

from lsprotocol import types as lsp

from grammarlang.errors import GrammarError
from grammarlang.render.json_text import dump_json
from grammarlang_server.documents import Document, Json, name_of
from grammarlang_server.findings import diagnostics_in
from grammarlang_server.progress import with_progress
from grammarlang_server.server import GrammarServer
from grammarlang_server.snapshots import Snapshot

T = TypeVar("T")

_PAUSE_IN_TYPING = 0.05


def install(server: GrammarServer) -> None:
    """Called once the client's capabilities are known."""
    if server.supports("text_document.diagnostic") is None:
        server.files.listeners.append(_Pusher(server).restart)
        return
    puller = _Puller(server)
    options = lsp.DiagnosticOptions(inter_file_dependencies=True, workspace_diagnostics=True)

    @server.feature(lsp.TEXT_DOCUMENT_DIAGNOSTIC, options)
    async def document_diagnostic(params: lsp.DocumentDiagnosticParams) -> Json:
        name = name_of(params.text_document.uri)
        items = await puller.freshest(lambda now: diagnostics_in(now, name, server.settings))
        return {"kind": "full", "items": items}

    @server.feature(lsp.WORKSPACE_DIAGNOSTIC)
    async def workspace_diagnostic(params: lsp.WorkspaceDiagnosticParams) -> Json:
        known = {each.uri: each.value for each in params.previous_result_ids}
        return {"items": await puller.freshest(lambda now: _closed_reports(server, now, known))}


def _documents(snapshot: Snapshot) -> list[Document]:
    """The open ones, and the other files of their grammars."""
    documents = dict.fromkeys(snapshot.opened.values())
    for opened in snapshot.opened.values():
        with suppress(GrammarError):
            for grammar in snapshot.grammars_of(opened.name):
                documents |= dict.fromkeys(snapshot.document(each.name) for each in grammar.sources)
    return list(documents)


def _closed_reports(server: GrammarServer, snapshot: Snapshot, known: dict[str, str]) -> list[Json]:
    spellings = {name_of(uri): uri for uri in known}
    by_uri: dict[str, list[Json]] = {uri: [] for uri in known}
    for document in _documents(snapshot):
        uri = spellings.get(document.name, document.uri)
        if document.version is None:
            by_uri[uri] = diagnostics_in(snapshot, document.name, server.settings)
        else:
            by_uri.pop(uri, None)
    reports = []
    for uri, items in by_uri.items():
        digest = sha256(dump_json(items).encode()).hexdigest()
        news = (
            {"kind": "unchanged"} if known.get(uri) == digest else {"kind": "full", "items": items}
        )
        reports.append({"uri": uri, "version": None, "resultId": digest, **news})
    return reports


async def _check(server: GrammarServer, snapshot: Snapshot, work: Callable[[Snapshot], T]) -> T:
    running = server.scheduler.run("check", lambda _: work(snapshot))
    return await with_progress(server, "Checking the grammar", running)


class _Pusher:
    def __init__(self, server: GrammarServer) -> None:
        self._server = server
        self._task: asyncio.Task[None] | None = None
        self._published: dict[str, Json] = {}

    def restart(self, by_typing: bool) -> None:
        if self._task:
            self._task.cancel()
        self._task = self._server.start(self._publish(_PAUSE_IN_TYPING if by_typing else 0))

    async def _publish(self, delay: float) -> None:
        await asyncio.sleep(delay)
        reports = await _check(self._server, self._server.files.latest, self._reports)
        gone = {uri: {"uri": uri, "diagnostics": []} for uri in self._published}
        for uri, report in (gone | reports).items():
            if self._published.get(uri) != report:
                self._server.protocol.notify_json(lsp.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS, report)
        self._published = reports

    def _reports(self, snapshot: Snapshot) -> dict[str, Json]:
        reports: dict[str, Json] = {}
        for document in _documents(snapshot):
            items = diagnostics_in(snapshot, document.name, self._server.settings)
            if document.version is not None:
                report = {"uri": document.uri, "version": document.version, "diagnostics": items}
                reports[document.uri] = report
            elif items:
                reports[document.uri] = {"uri": document.uri, "diagnostics": items}
        return reports


class _Puller:
    def __init__(self, server: GrammarServer) -> None:
        self._server = server
        self._running: set[asyncio.Future[Any]] = set()
        self._refresh: asyncio.Task[None] | None = None
        server.files.listeners.append(self._on_change)

    async def freshest(self, work: Callable[[Snapshot], T]) -> T:
        """Starts again whenever the text changes, so that no answer is stale."""
        while True:
            snapshot = self._server.files.snapshot()
            task = asyncio.ensure_future(_check(self._server, snapshot, work))
            self._running.add(task)
            try:
                await asyncio.wait([task])
            finally:
                self._running.discard(task)
                task.cancel()
            if snapshot is self._server.files.latest:
                return task.result()

    def _on_change(self, by_typing: bool) -> None:
        for task in self._running:
            task.cancel()
        # The client knows to ask again for the file that it is changing, but not for others.
        affects_others = len(self._server.files.latest.opened) > (1 if by_typing else 0)
        if affects_others and self._server.supports("workspace.diagnostics.refresh_support"):
            if self._refresh:
                self._refresh.cancel()
            self._refresh = self._server.start(self._ask_for_pulls())

    async def _ask_for_pulls(self) -> None:
        await asyncio.sleep(4 * _PAUSE_IN_TYPING)
        self._server.workspace_diagnostic_refresh(None)
