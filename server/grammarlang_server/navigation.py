"""Requests that only read."""

from __future__ import annotations

from lsprotocol import types as lsp

from grammarlang.ide.hover import hover
from grammarlang_server.documents import Json
from grammarlang_server.routes import Routes, View

routes = Routes()


@routes.query(lsp.TEXT_DOCUMENT_HOVER)
def _hover(view: View, params: lsp.HoverParams) -> Json | None:
    found = hover(view.grammar, view.source, view.document.offset(params.position))
    if found is None:
        return None
    contents = view.markup(found.blocks, "text_document.hover.content_format")
    return {"contents": contents, "range": view.snapshot.range(found.span)}
