/** Keeps text from being read as SARIF's own syntax. */

/** `{0}` is a placeholder. */
export function withBracesDoubled(text: string): string {
  return text.replace(/[{}]/g, "$&$&");
}

/** `[text](target)` is a link, even in plain text. */
export function messageText(text: string): string {
  return withBracesDoubled(text.includes("](") ? text.replace(/[\\[\]]/g, "\\$&") : text);
}

/** A cut never leaves half of a doubled brace. */
export function limited(text: string, length: number): string {
  const whole = withBracesDoubled(text);
  if (whole.length <= length) return whole;
  return `${whole.slice(0, length - 1).replace(/[{}\uD800-\uDBFF]+$/, "")}…`;
}

export function encodePath(path: string): string {
  return path
    .split("/")
    .map((segment) => encodeURIComponent(Buffer.from(segment).toString()))
    .join("/");
}
