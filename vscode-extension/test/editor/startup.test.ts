import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { test } from "node:test";
import { launch } from "./code-server";
import { eventually, shows } from "./workbench";

const GRAMMAR = "s ---> [hello].\n";

test("a workspace's Python is run only once the workspace is trusted", async (context) => {
  const code = await launch({
    untrusted: true,
    files: {
      "g.mg": GRAMMAR,
      ".vscode/settings.json": '{"grammarlang.pythonPath": "./own-python"}',
      "own-python": '#!/bin/sh\ntouch "$0.ran"\nexec python3 "$@"\n',
    },
  });
  context.after(code.close);
  await shows(code.page.locator(".statusbar"), "Restricted Mode");
  await code.run("Grammarlang: Parse Sentence");
  await code.parse("hello");
  await shows(code.panel.locator("#summary"), ["1 parse"]);
  assert.ok(!existsSync(`${code.folder}/own-python.ran`));

  await code.run("Workspaces: Manage Workspace Trust");
  await code.page
    .getByRole("button", { name: /^Trust\b/ })
    .first()
    .click();
  await eventually(() => assert.ok(existsSync(`${code.folder}/own-python.ran`)));
});

test("without a Python it says so, and starts once the setting is mended", async (context) => {
  const settings = { "grammarlang.pythonPath": "/no/such/python" };
  const code = await launch({ files: { "g.mg": GRAMMAR }, settings });
  context.after(code.close);
  await code.run("Grammarlang: Parse Sentence");
  await code.parse("hello");
  await shows(code.panel.locator("#summary"), "/no/such/python does not run");
  await shows(code.page.locator(".notification-toast"), "needs Python 3.11 or later");
  await code.page.getByRole("button", { name: "Open Setting" }).click();
  await code.page
    .locator('.setting-item-contents[data-key="grammarlang.pythonPath"] input')
    .fill("python3");
  await shows(code.panel.locator("#summary"), ["1 parse"]);
});
