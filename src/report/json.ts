import { sortProblems, type Problem } from "../analysis/problem.js";

/** JSON escapes C0 controls by itself; these could still act on a terminal. */
const TERMINAL_CONTROLS = /[\u007f-\u009f\u2028-\u202e\u2066-\u2069]/g;

export function jsonText(value: unknown, indent?: number): string {
  const text = JSON.stringify(value, undefined, indent);
  return `${text.replace(TERMINAL_CONTROLS, (control) => `\\u${control.charCodeAt(0).toString(16).padStart(4, "0")}`)}\n`;
}

/** Every JSON document has a version and the run's problems. */
export function jsonDocument(body: object, problems: readonly Problem[]): string {
  const listed = sortProblems(problems).map(({ path, line, severity, message }) => ({ path, line, severity, message }));
  return jsonText({ version: 1, ...body, problems: listed });
}
