import assert from "node:assert/strict";
import { tmpdir } from "node:os";
import { test } from "node:test";
import { findPython, type Machine, type Probe, probeIn } from "../../src/python";

const LINUX: Machine = { platform: "linux", env: {}, home: "/home/u" };
const MAC: Machine = { platform: "darwin", env: {}, home: "/Users/u" };
const WINDOWS: Machine = { platform: "win32", env: { LOCALAPPDATA: "C:\\Local" }, home: "C:\\u" };

/** A machine with these commands, each a Python 3 of the given minor version. */
function having(minors: Record<string, number>, asked: string[] = []): Probe {
  return (command) => {
    const executable = command.join(" ");
    const minor = minors[executable];
    asked.push(executable);
    return Promise.resolve(minor === undefined ? undefined : { executable, major: 3, minor });
  };
}

async function chosen(setting: string, machine: Machine, probe: Probe): Promise<string> {
  return (await findPython(setting, machine, probe)).executable;
}

test("an old python3 is passed over", async () => {
  assert.equal(await chosen("", LINUX, having({ python3: 10, "python3.11": 11 })), "python3.11");
});

test("on macOS, Homebrew is found without running the system's python3", async () => {
  const asked: string[] = [];
  const brewed = "/opt/homebrew/bin/python3";
  assert.equal(await chosen("", MAC, having({ python3: 9, [brewed]: 13 }, asked)), brewed);
  assert.ok(!asked.includes("python3"));
});

test("on Windows, the launcher comes first and the installer's folder last", async () => {
  const installed = "C:\\Local\\Programs\\Python\\Python312\\python.exe";
  assert.equal(await chosen("", WINDOWS, having({ "py -3": 12, python: 12 })), "py -3");
  assert.equal(await chosen("", WINDOWS, having({ [installed]: 12 })), installed);
});

test("with none, the message says what to install", async () => {
  await assert.rejects(chosen("", WINDOWS, having({})), /3\.11 or later, but none.*winget/);
  await assert.rejects(chosen("", MAC, having({ python3: 9 })), /python3 is Python 3\.9.*brew/);
});

test("a wrong setting is reported, not replaced by a guess", async () => {
  await assert.rejects(
    chosen("/no/python", LINUX, having({ python3: 12 })),
    /\/no\/python does not run/,
  );
});

test("a setting may start at the home folder or at a trusted workspace", async () => {
  const probe = having({ "/home/u/py": 12, "/w/.venv/bin/python": 12 });
  const trusted = { ...LINUX, trustedFolder: "/w" };
  assert.equal(await chosen("~/py", LINUX, probe), "/home/u/py");
  for (const setting of [".venv/bin/python", "${workspaceFolder}/.venv/bin/python"]) {
    assert.equal(await chosen(setting, trusted, probe), "/w/.venv/bin/python");
    const asked: string[] = [];
    await assert.rejects(chosen(setting, LINUX, having({}, asked)), /needs a trusted folder/);
    assert.deepEqual(asked, []);
  }
});

test("a program that is missing or is not Python is no Python", async () => {
  assert.equal(await probeIn(tmpdir())(["no-such-python"]), undefined);
  assert.equal(await probeIn(tmpdir())([process.execPath]), undefined);
});
