/** Tests that share one editor. */

import { test } from "node:test";
import { ROOT } from "./code-server";
import type { Workbench } from "./workbench";

/** Each step starts where the last one ended, so none is tried after a failure. */
export function stepsIn(editor: () => Workbench) {
  let hasFailed = false;
  return (name: string, run: () => Promise<void>): void => {
    test(name, async (context) => {
      if (hasFailed) {
        return context.skip();
      }
      try {
        await run();
      } catch (error) {
        hasFailed = true;
        await editor().page.screenshot({ path: `${ROOT}/.cache/screenshots/failed.png` });
        throw error;
      }
    });
  };
}
