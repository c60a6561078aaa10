"""Long random sessions, and every request at every position."""

import random
import re
from pathlib import Path

import pytest
from lsprotocol import types as lsp
from lsprotocol.converters import get_converter

from grammarlang.checks.run import check_grammar
from grammarlang.grammar.files import Files
from grammarlang.grammar.projects import Projects, neighbours
from grammarlang_server.documents import Document
from tests.server.client import PULLING, Client

FILES = {
    "main.mg": (
        ":- include(phrases).\r\n:- [words].\r\n% @start s\r\n% 😀 a\fb\r\n"
        "s ---> np(N), vp(N).\r\ns ---> s, [and], s.\r\nq ---> [who], s // np(_).\r\n"
    ),
    "phrases.mg": (
        "np(N) ---> det, noun(N).\n\f\nnp(N) ---> np(N), pp. % @ignore left-recursion\n"
        "vp(N) ---> verb(N), opt.\nopt ---> [].\nopt ---> pp.\npp ---> [in], np(_).\n"
        "a ---> b.\nb ---> opt, a.\nb ---> [b].\n"
    ),
    "words.mg": (
        "det ---> [the].\rdet ---> ['😀'].\rnoun(N) ---> [W], {lex(W, N)}.\r"
        "verb(sg) ---> [sleeps].\rlex(cat, sg).\rlex('né', pl).\r"
    ),
}
PIECES = [
    "😀", "\r\n", "\n", "\r", "\f", "\u2028", " ", ".", ", ", "'", "(", ")", "[", "]", "%",
    "/*", "*/", "--->", "é", "np", "opt", "N", " // det", "\nx ---> opt, x.\n", "\nopt ---> a.\n",
    "\n:- op(200, xfy, pp).\n", "\n% @external x/0\n", "\ndet ---> [the].\n",
]  # fmt: skip
TELLS_ITS_TEXT = """
from grammarlang_server import assembly, documents, main

def create_server(create=assembly.create_server):
    server = create()
    tell = lambda params: server.files.latest.document(documents.name_of(params.uri)).text
    server.feature("test/text")(tell)
    return server

assembly.create_server = create_server
main.main()
"""


def random_edit(chance, text, original):
    if chance.random() < 0.08:
        return 0, len(text), original
    places = [at for at in range(len(text) + 1) if text[at - 1 : at + 1] != "\r\n"]
    index = chance.randrange(len(places))
    end = places[min(len(places) - 1, index + chance.choice([0, 0, 1, 2, 9]))]
    return places[index], end, chance.choice(["", *PIECES])


def fresh_findings(path, named_as):
    files = Files()
    found = {}
    for grammar in Projects(files).wholes_of(str(path), neighbours(str(path), files)):
        for each in check_grammar(grammar):
            if Path(each.span.source.name) == path:
                message = each.message.replace(str(path.parent), str(named_as))
                found.setdefault((*each.span[1:], each.code), message)
    return found


def resident_kilobytes(client):
    status = Path(f"/proc/{client.process.pid}/status")
    return int(re.search(r"VmRSS:\s*(\d+)", status.read_text())[1]) if status.exists() else 0


def test_a_thousand_random_edits(tmp_path):
    """The fresh check reads a copy on disk, which the server never sees."""
    chance = random.Random(5)
    copies, live = tmp_path / "a" / "copies", tmp_path / "b" / "live"
    copies.mkdir(parents=True)
    memory = []
    with Client(
        PULLING, ("-c", TELLS_ITS_TEXT), initializationOptions={"linkHints": False}
    ) as client:
        uris = {name: client.open((live / name).as_uri(), text) for name, text in FILES.items()}
        for number in range(1, 1001):
            name = chance.choice(list(FILES))
            client.edit(uris[name], *random_edit(chance, client.texts[uris[name]], FILES[name]))
            client.pull(uris[name])
            if number % 10 == 0:
                for name, uri in uris.items():
                    (copies / name).write_bytes(client.texts[uri].encode())
                for name, uri in uris.items():
                    pulled = {
                        (*client.offsets(uri, each["range"]), each["code"]): each["message"]
                        for each in client.pull(uri)
                    }
                    assert pulled == fresh_findings(copies / name, live), number
                memory.append(resident_kilobytes(client))
        for uri in uris.values():
            assert client.request("test/text", {"uri": uri}) == client.texts[uri]
    assert memory[-1] <= memory[len(memory) // 2] * 1.03


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "utf-32"])
def test_line_starts_follow_edits(encoding):
    chance = random.Random(encoding)
    document = Document("untitled:1", "", encoding, 0)
    for _ in range(1000):
        text = document.text
        start, end, new = random_edit(chance, text, "a\r\n\r\r\n\n😀é")
        ends = [lsp.Position(**document.position(offset)) for offset in (start, end)]
        document = document.changed(lsp.TextDocumentContentChangePartial(lsp.Range(*ends), new), 0)
        assert document.text == text[:start] + new + text[end:]
        assert document.line_starts == Document("", document.text, encoding).line_starts


BROKEN = [
    "% @start ,\n% @accept(\ns ---> np(N, vp(N\nnp(X) --> [a, {h(X), 'é😀\nS -> a // .",
    ':- [lost, 1].\n:- dynamic h/x.\nh(_, [_|T]) :- \\+ maplist(h, T).\na, [b] --> "c", X, f().',
    "% @external '\n% @ignore x\r\n)]} ---> .\f(a ---> b) - [0'c, 1.5] = optional(). /* s ---> ",
    "a(C) ---> call(C, 1), {!, a}, [] - C, word(5), a((b ; [c], {d})).\na:b => c. `x` end_of_file.",
    "",
]
AT_A_POSITION = {
    "hover": {},
    "definition": {},
    "references": {"context": {"includeDeclaration": True}},
    "documentHighlight": {},
    "completion": {},
    "signatureHelp": {},
    "prepareCallHierarchy": {},
    "prepareRename": {},
}
OPTIONS = {"options": {"tabSize": 4, "insertSpaces": True}}
ON_A_RANGE = {
    "codeAction": {"context": {"diagnostics": []}},
    "rangeFormatting": OPTIONS,
    "semanticTokens/range": {},
}
ON_A_FILE = {
    "diagnostic": {},
    "documentSymbol": {},
    "foldingRange": {},
    "formatting": OPTIONS,
    "semanticTokens/full": {},
}


@pytest.mark.parametrize("text", BROKEN, ids=range(len(BROKEN)))
def test_every_request_at_every_position(editor, text):
    uri = editor.open("untitled:broken", text)
    document = {"textDocument": {"uri": uri}}
    requests = [(method, {**document, **more}) for method, more in ON_A_FILE.items()]
    places = [editor.place(uri, offset) for offset in range(len(text) + 1)]
    for place in [*places, {**document, "position": {"line": 99, "character": 99}}]:
        requests += [(method, {**place, **more}) for method, more in AT_A_POSITION.items()]
        for end in (place, places[-1]):
            within = {"range": {"start": place["position"], "end": end["position"]}}
            requests += [(method, document | within | more) for method, more in ON_A_RANGE.items()]
    requests = [(f"textDocument/{method}", params) for method, params in requests]
    converter = get_converter()
    for method, params in requests:
        result = editor.request(method, params)
        converter.structure({"id": 1, "result": result}, lsp.METHOD_TO_TYPES[method][1])
        if method.endswith("prepareRename") and result:
            name = "Fresh" if re.match("[A-Z_]", editor.text_in(uri, result)) else "fresh"
            requests.append(("textDocument/rename", {**params, "newName": name}))
        if method.endswith("prepareCallHierarchy") and result:
            for way in ("incomingCalls", "outgoingCalls"):
                requests.append((f"callHierarchy/{way}", {"item": result[0]}))
