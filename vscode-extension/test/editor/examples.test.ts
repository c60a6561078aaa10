/** Examples, generated sentences and traces. */

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, before } from "node:test";
import { launch } from "./code-server";
import { stepsIn } from "./sitting";
import { eventually, placeOf, shows, type Workbench } from "./workbench";

const PETS = `% @accept cats sleep
% @accept(np) dogs
% @reject sleep cats

s ---> np, vp.
vp ---> [sleep].
vp ---> [see], np.
np ---> [cats].
`;
const MENDED = `${PETS}np ---> [dogs].\n`;
const MARKUP = "<img src=x>";
const files = {
  "pets.mg": PETS,
  "closed.mg": "% @accept b\ns ---> [a].\n",
  "main.mg": ":- ensure_loaded('words.mg').\ns ---> w, v.\n/* 😀😀 */ v ---> [b]. v ---> [c].\n",
  "words.mg": "w ---> [a].\n",
  "markup.mg": `s ---> [] ; ['${MARKUP}'].`,
};

let code: Workbench;
before(async () => {
  code = await launch({ files, settings: { "grammarlang.parseTimeout": 300 } });
});
after(() => code.close());

const step = stepsIn(() => code);
const summary = () => code.panel.locator("#summary");
const sentences = () => code.panel.locator("#sentences .sentence");
const press = (name: string) => code.panel.getByRole("button", { name }).click();
const squiggles = () => code.page.locator(".squiggly-error, .squiggly-warning");

async function saved(file: keyof typeof files, expected: string): Promise<void> {
  await code.goTo(1);
  await code.page.keyboard.press("Control+s");
  await eventually(() => assert.equal(readFileSync(`${code.folder}/${file}`, "utf8"), expected));
}

async function isAt(number: number, rule: string, words: string[]): Promise<void> {
  await shows(code.panel.locator("#step"), `Step ${number} of`);
  await shows(code.panel.locator("#steps [aria-current] th"), [String(number)]);
  await shows(code.panel.locator("#words .marked"), words);
  await eventually(async () => assert.equal(await code.markedText(), rule));
}

step("a failing example is a finding and a failed test, with its reason at its line", async () => {
  await squiggles().first().waitFor({ state: "attached" });
  await code.showExamples("pets.mg");
  await code.example("@accept(np) dogs", "Failed").waitFor();
  await code.example("@accept cats sleep", "Passed").waitFor();
  await code.example("@reject sleep cats", "Passed").waitFor();
  await eventually(async () =>
    assert.match(await code.lineWith("This should parse"), /\(np\) dogs/),
  );
  await code.hover(...placeOf(PETS, "dogs"), "failed-example");
});

step("an unsaved edit makes it hold", async () => {
  await code.goTo(PETS.split("\n").length);
  await code.page.keyboard.insertText("np ---> [dogs].\n");
  await code.example("@accept(np) dogs", "Passed").waitFor();
  await shows(squiggles(), []);
  await eventually(async () => assert.equal(await code.lineWith("This should parse"), ""));
});

step("Run All Tests reaches a file that is not open", async () => {
  await code.run("Test: Run All Tests");
  await code.example("closed.mg", "Failed").waitFor();
  await code.example("pets.mg", "Passed").waitFor();
  await code.run("View: Close Primary Side Bar");
  await code.page
    .locator(".part.panel")
    .getByRole("button", { name: /^Hide Panel/ })
    .click();
});

step("an example's code lens and the Parse action open the panel", async () => {
  await eventually(async () => {
    const lenses = await code.page.locator(".codelens-decoration a").all();
    const tops = await Promise.all(lenses.map(async (lens) => (await lens.boundingBox())!.y));
    assert.equal(tops.length, 3);
    const second = tops.toSorted((one, other) => one - other)[1]!;
    await lenses[tops.indexOf(second)]!.click({ timeout: 3000 });
  });
  await shows(code.panel.locator(".tree .word"), ["dogs"]);
  assert.equal(await code.panel.locator("#start").inputValue(), "np");

  await code.goTo(...placeOf(PETS, "cats sleep"));
  const action = code.page.locator(".action-widget .monaco-list-row.focused", { hasText: "Parse" });
  await eventually(async () => {
    await code.run("Quick Fix");
    await action.waitFor({ timeout: 3000 });
  });
  await code.page.keyboard.press("Enter");
  await shows(code.panel.locator(".tree .word"), ["cats", "sleep"]);
});

step("a trace is stepped through, with its rule and words marked", async () => {
  await code.panel.locator("#strategy").selectOption("top-down");
  await code.parse("cats see dogs");
  await shows(code.panel.locator(".tree .word"), ["cats", "see", "dogs"]);
  assert.equal(await code.panel.locator("#steps tr").count(), 0);
  await press("Trace the parse");
  await isAt(1, "s ---> np, vp.", []);
  await press("Next step");
  await isAt(2, "np ---> [cats].", []);
  await code.page.keyboard.press("ArrowDown");
  await isAt(3, "np ---> [cats].", ["cats"]);
  await code.page.keyboard.press("End");
  await code.panel.locator("#steps tbody tr:last-child[aria-current]").waitFor();
  await code.panel.locator("#steps tr", { hasText: "match see" }).click();
  await shows(code.panel.locator("#words .marked"), ["see"]);
  await eventually(async () => assert.equal(await code.markedText(), "vp ---> [see], np."));
  for (const key of ["Home", "ArrowRight", "ArrowRight", "ArrowRight", "ArrowLeft"]) {
    await code.page.keyboard.press(key);
  }
  await press("Previous step");
  await isAt(2, "np ---> [cats].", []);
});

step("the trace follows an edit, and its mark goes when it is closed", async () => {
  await saved("pets.mg", MENDED);
  await code.goTo(...placeOf(PETS, "np ---> [cats]"));
  await code.page.keyboard.insertText("np ---> pet. pet ---> [cats]. % ");
  await isAt(2, "np ---> pet.", []);
  await code.run("File: Revert File");
  await isAt(2, "np ---> [cats].", []);
  await press("Trace the parse");
  await code.node("vp").waitFor();
  await eventually(async () => assert.equal(await code.markedText(), ""));
});

step("a generated sentence opens its tree, and becomes an example", async () => {
  await code.run("Grammarlang: Generate Sentences");
  await shows(summary(), ["6 sentences in all"]);
  await press("Show the tree: dogs see cats");
  await shows(code.panel.locator(".tree .word"), ["dogs", "see", "cats"]);
  await code.page.locator(".tab", { hasText: "Sentences: pets.mg" }).click();
  await press("Add as @accept: dogs see cats");
  await shows(code.panel.locator(".written"), "@accept on line 4");
  await code.panel.getByRole("button", { name: "Show the tree: dogs sleep" }).focus();
  for (const key of ["ArrowRight", "ArrowRight", "Enter"]) {
    await code.page.keyboard.press(key);
  }
  await shows(code.panel.locator(".written:focus"), ["@reject on line 5"]);
  await code.panel.locator("#start").fill("vp");
  await code.panel.locator("#length").fill("1");
  await press("Generate sentences");
  await shows(sentences(), ["sleep"]);
  await press("Add as @accept: sleep");
  await shows(code.panel.locator(".written"), ["@accept on line 6"]);
  const added = "% @accept dogs see cats\n% @reject dogs sleep\n% @accept(vp) sleep\n";
  await saved("pets.mg", MENDED.replace("\n\n", `\n${added}\n`));
  await code.showExamples("pets.mg");
  await code.example("@accept dogs see cats", "Passed").waitFor();
  await code.example("@reject dogs sleep", "Failed").waitFor();
  await code.run("View: Close Primary Side Bar");
});

step("an unknown start is explained, and sentences can be drawn at random", async () => {
  await code.panel.locator("#start").fill("nowhere");
  await code.panel.locator("#start").press("Enter");
  await shows(code.panel.locator(".error #summary"), "nowhere");
  await code.panel.locator("#start").fill("");
  await code.panel.locator("#length").fill("");
  await code.panel.locator("#order").selectOption("random");
  await shows(summary(), "at random");
});

step("the mark crosses files, and is exact after wide characters", async () => {
  await code.openFile("main.mg");
  await code.run("Grammarlang: Parse Sentence");
  await code.panel.locator("#strategy").selectOption("top-down");
  await press("Trace the parse");
  await code.parse("a b");
  await isAt(1, "s ---> w, v.", []);
  await press("Next step");
  await isAt(2, "w ---> [a].", []);
  await code.page.keyboard.press("ArrowDown");
  await isAt(3, "w ---> [a].", ["a"]);
  await code.page.keyboard.press("ArrowDown");
  await isAt(4, "v ---> [b].", []);
  await code.page.getByRole("tab", { name: /^Parse: main/ }).click({ button: "middle" });
  await eventually(async () => assert.equal(await code.markedText(), ""));
});

step("markup stays text, and the empty sentence can be a file's first example", async () => {
  await code.openFile("markup.mg");
  await code.run("Grammarlang: Generate Sentences");
  await shows(sentences(), ["[]", `['${MARKUP}']`]);
  assert.equal(await code.panel.locator("img").count(), 0);
  await press("Add as @accept: []");
  await shows(code.panel.locator(".written"), ["@accept on line 2"]);
  await saved("markup.mg", `${files["markup.mg"]}\n% @accept []\n`);
});
