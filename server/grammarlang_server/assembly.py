"""Puts the server together."""

from __future__ import annotations

from grammarlang_server import commands, editing, lifecycle, navigation, structure, writing
from grammarlang_server.server import GrammarServer


def create_server() -> GrammarServer:
    server = GrammarServer()
    for part in (lifecycle, commands, structure, navigation.routes, writing.routes, editing.routes):
        part.install(server)
    return server
