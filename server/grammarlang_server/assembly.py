"""Puts the server together."""

from __future__ import annotations

from grammarlang_server import commands, lifecycle, navigation
from grammarlang_server.server import GrammarServer


def create_server() -> GrammarServer:
    server = GrammarServer()
    for part in (lifecycle, commands, navigation.routes):
        part.install(server)
    return server
