"""Puts the server together."""

from __future__ import annotations

from grammarlang_server import (
    commands,
    editing,
    examples,
    lifecycle,
    navigation,
    structure,
    writing,
)
from grammarlang_server.server import GrammarServer


def create_server() -> GrammarServer:
    server = GrammarServer()
    for part in (lifecycle, commands, structure, examples):
        part.install(server)
    for routes in (navigation.routes, writing.routes, editing.routes):
        routes.install(server)
    return server
