/** Finds a Python that can run the server. */

import { execFile } from "node:child_process";
import * as path from "node:path";
import { promisify } from "node:util";

const OLDEST_MINOR = 11;
const MINORS = [15, 14, 13, 12, 11];
const NEEDED = `Grammarlang needs Python 3.${OLDEST_MINOR} or later`;
const PROBE = "import json, sys; print(json.dumps([sys.executable] + list(sys.version_info[:2])))";

export interface Machine {
  platform: NodeJS.Platform;
  env: NodeJS.ProcessEnv;
  home: string;
  /** The workspace's folder, if it has one and is trusted. */
  trustedFolder?: string;
}

export interface Python {
  executable: string;
  major: number;
  minor: number;
}

export type Probe = (command: string[]) => Promise<Python | undefined>;

export class NoPython extends Error {}

export async function findPython(setting: string, machine: Machine, probe: Probe): Promise<Python> {
  let tooOld = "";
  for (const command of setting ? [[configured(setting, machine)]] : candidates(machine)) {
    const found = await probe(command);
    if (found?.major === 3 && found.minor >= OLDEST_MINOR) {
      return found;
    }
    tooOld ||= found ? `${found.executable} is Python ${found.major}.${found.minor}` : "";
  }
  if (setting) {
    const fault = tooOld || `${setting} does not run as Python`;
    throw new NoPython(
      `${NEEDED}, but ${fault}. Change or clear the setting grammarlang.pythonPath.`,
    );
  }
  throw new NoPython(`${NEEDED}, but ${tooOld || "none was found"}. ${advice(machine.platform)}`);
}

function configured(setting: string, { platform, home, trustedFolder }: Machine): string {
  const paths = platform === "win32" ? path.win32 : path.posix;
  const name = setting.replace(/^~(?=[\\/])/, () => home).replace(/^\$\{workspaceFolder\}/, ".");
  if (paths.isAbsolute(name) || paths.basename(name) === name) {
    return name;
  }
  if (trustedFolder === undefined) {
    throw new NoPython(
      `The setting grammarlang.pythonPath is the relative path ${setting}, which needs a trusted folder. Give a full path, or clear it.`,
    );
  }
  return paths.join(trustedFolder, name);
}

function candidates({ platform, env, home }: Machine): string[][] {
  if (platform === "win32") {
    const folders = [env.LOCALAPPDATA && `${env.LOCALAPPDATA}\\Programs\\Python`, env.ProgramFiles];
    const installed = folders.flatMap((folder) =>
      folder ? MINORS.map((minor) => [`${folder}\\Python3${minor}\\python.exe`]) : [],
    );
    return [["py", "-3"], ["python"], ["python3"], ...installed];
  }
  const versioned = MINORS.map((minor) => `python3.${minor}`);
  // An editor started from the desktop may not have the shell's PATH.
  const elsewhere = [
    "/opt/homebrew/bin",
    "/usr/local/bin",
    "/Library/Frameworks/Python.framework/Versions/Current/bin",
    `${home}/.local/bin`,
    `${home}/.pyenv/shims`,
  ].map((folder) => `${folder}/python3`);
  // The python3 that comes with macOS is old, and may only offer to install the developer tools.
  const names =
    platform === "darwin"
      ? [...versioned, ...elsewhere, "python3", "python"]
      : ["python3", ...versioned, "python", ...elsewhere];
  return names.map((name) => [name]);
}

function advice(platform: NodeJS.Platform): string {
  const ways: Partial<Record<NodeJS.Platform, string>> = {
    win32: 'from python.org or with "winget install Python.Python.3.13"',
    darwin: 'from python.org or with "brew install python"',
  };
  const way = ways[platform] ?? 'with your package manager, as in "apt install python3"';
  return `Install it ${way}, or name it in the setting grammarlang.pythonPath.`;
}

/** Windows and pyenv look in the current folder, so `folder` must not be the workspace's. */
export function probeIn(folder: string): Probe {
  return async ([program = "", ...options]) => {
    try {
      const how = { cwd: folder, timeout: 15_000, windowsHide: true };
      const { stdout } = await promisify(execFile)(
        program,
        [...options, "-E", "-S", "-c", PROBE],
        how,
      );
      const [executable, major, minor] = JSON.parse(stdout) as [string, number, number];
      return { executable: executable || program, major, minor };
    } catch {
      return undefined;
    }
  };
}
