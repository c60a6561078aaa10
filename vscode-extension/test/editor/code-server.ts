/** Runs real VS Code in a browser, with the built package installed and nothing else. */

import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import * as path from "node:path";
import { createInterface } from "node:readline";
import { chromium } from "playwright-core";
import { Workbench } from "./workbench";

export const ROOT = path.resolve(__dirname, "../../..");
const NODE = path.join(ROOT, ".cache/code-server/bin/node");
const ENTRY = path.join(ROOT, ".cache/code-server/node_modules/code-server/out/node/entry.js");

// The server has a process group of its own, which is ended on "exit".
for (const signal of ["SIGINT", "SIGTERM"]) {
  process.on(signal, () => process.exit(1));
}

const STARTUP_MILLISECONDS = 180_000;

const QUIET = {
  "workbench.startupEditor": "none",
  "workbench.tips.enabled": false,
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "workbench.welcomePage.walkthroughs.openOnInstall": false,
  "chat.disableAIFeatures": true,
  "files.autoSave": "off",
  "editor.minimap.enabled": false,
  "editor.wordWrap": "on",
  "editor.fontSize": 13,
  "breadcrumbs.enabled": false,
  "security.workspace.trust.startupPrompt": "never",
};

export interface Setup {
  /** The workspace's files. The first is opened. */
  files: Record<string, string>;
  settings?: Record<string, unknown>;
  untrusted?: boolean;
}

export function lesson(name: string): string {
  return fs.readFileSync(path.join(ROOT, "grammars", name), "utf8");
}

export async function launch({ files, settings, untrusted }: Setup): Promise<Workbench> {
  const home = fs.mkdtempSync(path.join(tmpdir(), "grammarlang-"));
  const folder = path.join(home, "grammars");
  for (const [name, text] of Object.entries(files)) {
    write(path.join(folder, name), text);
  }
  write(path.join(home, "data/User/settings.json"), JSON.stringify({ ...QUIET, ...settings }));

  const env = { PATH: `${barePython()}:/usr/bin:/bin`, HOME: home, EXTENSIONS_GALLERY: "{}" };
  const common = [
    ENTRY,
    "--user-data-dir",
    `${home}/data`,
    "--extensions-dir",
    `${home}/extensions`,
  ];
  execFileSync(NODE, [...common, "--install-extension", `${ROOT}/dist/grammarlang.vsix`], { env });
  const disabled = [
    "telemetry",
    "update-check",
    "proxy",
    ...(untrusted ? [] : ["workspace-trust"]),
  ];
  const options = [
    "--bind-addr",
    "127.0.0.1:0",
    "--auth",
    "none",
    ...disabled.map((each) => `--disable-${each}`),
  ];
  const browser = await chromium.launch({
    executablePath:
      process.env.CHROMIUM ?? execFileSync("sh", ["-c", "command -v chromium"]).toString().trim(),
    ignoreDefaultArgs: ["--hide-scrollbars"],
    args: ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
  });
  const server = spawn(NODE, [...common, ...options], {
    env,
    detached: true,
    stdio: ["ignore", "pipe", "inherit"],
  });
  const ended = once(server, "exit");
  const kill = () => server.exitCode === null && process.kill(-server.pid!, "SIGKILL");
  process.once("exit", kill);
  const close = async () => {
    await browser.close();
    process.off("exit", kill);
    kill();
    await ended;
    fs.rmSync(home, { recursive: true, force: true, maxRetries: 5 });
  };

  try {
    const address = await addressIn(server.stdout);
    const file = `vscode-remote://${address.host}${folder}/${Object.keys(files)[0]}`;
    address.search = new URLSearchParams({
      folder,
      payload: JSON.stringify([["openFile", file]]),
    }).toString();
    const page = await browser.newPage({
      viewport: { width: 1520, height: 800 },
      permissions: ["clipboard-read", "clipboard-write"],
    });
    page.setDefaultTimeout(45_000);
    const workbench = new Workbench(page, folder, close);
    await page.goto(address.href, { timeout: STARTUP_MILLISECONDS });
    await page
      .locator(".monaco-editor .view-line")
      .first()
      .waitFor({ timeout: STARTUP_MILLISECONDS });
    await workbench.run("View: Close Primary Side Bar");
    return workbench;
  } catch (error) {
    await close();
    throw error;
  }
}

function write(file: string, text: string): void {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, text, { mode: text.startsWith("#!") ? 0o755 : 0o644 });
}

/** The folder of the Python that the project's environment was made from, which lacks grammarlang. */
function barePython(): string {
  return path.dirname(fs.realpathSync(path.join(ROOT, ".venv/bin/python")));
}

function addressIn(output: NodeJS.ReadableStream): Promise<URL> {
  return new Promise((resolve, reject) => {
    createInterface(output)
      .on("line", (line) => {
        const address = /listening on (http\S+)/.exec(line)?.[1];
        if (address) {
          resolve(new URL(address));
        }
      })
      .on("close", () => reject(new Error("code-server ended before it listened")));
  });
}
