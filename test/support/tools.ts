import { accessSync, constants, existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { ROOT } from "./project.js";

function isExecutable(path) {
  try {
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

/** The path of an outside program. Without it the test is skipped, or under CI fails. */
export function needs(context, program) {
  const found = (process.env.PATH ?? "")
    .split(delimiter)
    .map((directory) => join(directory, program))
    .find(isExecutable);
  return found ?? missing(context, program);
}

/** The path of a file that `npm ci --prefix tools` installs. */
export function needsTool(context, file) {
  const path = join(ROOT, "tools/node_modules", file);
  return existsSync(path) ? path : missing(context, `${file} (npm ci --prefix tools)`);
}

function missing(context, program) {
  if (process.env.CI) throw new Error(`${program} is not installed, and CI must run every test`);
  console.warn(`skipped "${context.task.name}": ${program} is not installed`);
  return context.skip(`${program} is not installed`);
}
