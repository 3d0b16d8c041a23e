import type { Statement } from "../../features/holes/statement.js";

const INDENT = "    ";
const OWN_LINE = new Set(["signature", "condition", "code", "assertion"]);

/** A statement laid out as Verus code is, with a line for each condition. */
export function statementLines({ parts }: Statement): string[] {
  const margin = parts[0]?.role === "owner" ? INDENT : "";
  const lines = parts.flatMap(({ role, text }, index) => {
    if (role === "owner") return [...(index > 0 ? ["}"] : []), `${text} {`];
    if (OWN_LINE.has(role)) return margin + (role === "assertion" ? `{ ${text} }` : text);
    const keyword = role === parts[index - 1]?.role ? [] : [margin + INDENT + role];
    return [...keyword, ...(text === "" ? [] : [`${margin}${INDENT}${INDENT}${text},`])];
  });
  return margin === "" ? lines : [...lines, "}"];
}
