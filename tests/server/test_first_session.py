"""The main job through pytest-lsp, which also holds every answer against the specification."""

import sys

import pytest
import pytest_lsp
from lsprotocol import types as lsp
from pytest_lsp import ClientServerConfig, LanguageClient, client_capabilities

GRAMMAR = """\
s ---> np, vb.
% A noun phrase.
np ---> [cats].
vp ---> [sleep].
"""


@pytest_lsp.fixture(
    config=ClientServerConfig([sys.executable, "-m", "grammarlang_server", "--stdio"]),
    params=["visual-studio-code", "neovim", "emacs"],
)
async def client(request, lsp_client: LanguageClient):
    capabilities = client_capabilities(request.param)
    await lsp_client.initialize_session(lsp.InitializeParams(capabilities=capabilities))
    yield
    await lsp_client.shutdown_session()


async def codes(client, uri):
    if client.capabilities.text_document.diagnostic:
        params = lsp.DocumentDiagnosticParams(lsp.TextDocumentIdentifier(uri))
        return {each.code for each in (await client.text_document_diagnostic_async(params)).items}
    await client.wait_for_notification(lsp.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)
    return {each.code for each in client.diagnostics[uri]}


@pytest.mark.filterwarnings("error::pytest_lsp.LspSpecificationWarning")
async def test_open_edit_hover_and_parse(client, tmp_path):
    uri = (tmp_path / "unsaved.mg").as_uri()
    client.text_document_did_open(
        lsp.DidOpenTextDocumentParams(lsp.TextDocumentItem(uri, "mg", 1, GRAMMAR))
    )
    assert await codes(client, uri) >= {"undefined-category", "link"}

    slip = lsp.Range(lsp.Position(0, 12), lsp.Position(0, 13))
    client.text_document_did_change(
        lsp.DidChangeTextDocumentParams(
            lsp.VersionedTextDocumentIdentifier(uri=uri, version=2),
            [lsp.TextDocumentContentChangePartial(range=slip, text="p")],
        )
    )
    assert await codes(client, uri) == {"link"}

    hover = await client.text_document_hover_async(
        lsp.HoverParams(lsp.TextDocumentIdentifier(uri), lsp.Position(0, 7))
    )
    assert "A noun phrase." in hover.contents.value
    assert "np ---> [cats]." in hover.contents.value

    parsed = await client.workspace_execute_command_async(
        lsp.ExecuteCommandParams(
            "grammarlang.parseSentence", [{"uri": uri, "sentence": "cats sleep"}]
        )
    )
    assert (parsed["status"], parsed["count"]) == ("parsed", 1)
    assert parsed["text"] == "s\n   np\n      [cats]\n   vp\n      [sleep]"

    links = await client.workspace_execute_command_async(
        lsp.ExecuteCommandParams("grammarlang.links", [{"uri": uri, "category": "s"}])
    )
    assert links == {"s/0": ["np/0", "s/0"]}
