/** Breaks a long line of printed code, so that a diff shows which part of it changed. */

const WIDTH = 100;
const INDENT = "    ";
const DEEPEST = 8;
/** A shorter group is not worth lines of its own. */
const SHORTEST_GROUP = 24;
/** Strings, brackets, and the places to break at. Printed code has a space before a `<` that compares. */
const MARKS = /"(?:\\.|[^"\\])*"|[()[\]{}]|(?<=[\w:])<|(?<![ =-])>| (?:&&&|\|\|\||<==>|==>|=>|&&|\|\|) |[,;] /g;
/** Loosest binding first. */
const SEPARATORS = [[";"], ["&&&", "|||"], ["<==>", "==>"], ["&&", "||"], [","]];

interface Layout {
  /** Those outside all brackets. */
  readonly marks: { readonly text: string; readonly at: number }[];
  readonly longestGroup: { readonly start: number; readonly end: number } | undefined;
}

export function wrapped(line: string, depth = 0): string[] {
  const margin = /^ */.exec(line)?.[0] ?? "";
  if (line.length <= WIDTH || depth > DEEPEST) return [line];
  const code = line.slice(margin.length);
  const { marks, longestGroup } = layoutOf(code);
  const further = (pieces: readonly string[]): string[] =>
    pieces.flatMap((piece) => wrapped(margin + piece, depth + 1));
  const hasArms = marks.some(({ text }) => text === "=>");
  for (const separators of hasArms ? [[","], ...SEPARATORS] : SEPARATORS) {
    // A line ends with its comma, and starts with its operator.
    const cuts = marks
      .filter(({ text }) => separators.includes(text))
      .map(({ text, at }) => at + Number(text.length === 1));
    if (cuts.length === 0) continue;
    return further([0, ...cuts].map((start, index) => code.slice(start, cuts[index]).trim()));
  }
  if (!longestGroup || longestGroup.end - longestGroup.start < SHORTEST_GROUP) return [line];
  const { start, end } = longestGroup;
  return further([code.slice(0, start), INDENT + code.slice(start, end).trim(), code.slice(end)]);
}

function layoutOf(code: string): Layout {
  const marks: Layout["marks"] = [];
  let [depth, start] = [0, 0];
  let longestGroup: Layout["longestGroup"];
  for (const { 0: mark, index } of code.matchAll(MARKS)) {
    if ("([{<".includes(mark)) {
      if (depth++ === 0) start = index + 1;
    } else if (")]}>".includes(mark)) {
      const isLongest = !longestGroup || index - start > longestGroup.end - longestGroup.start;
      if (depth === 1 && isLongest) longestGroup = { start, end: index };
      depth = Math.max(depth - 1, 0);
    } else if (depth === 0) {
      marks.push({ text: mark.trim(), at: index });
    }
  }
  return { marks, longestGroup };
}
