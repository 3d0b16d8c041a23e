/** Reads any tool's `path:line: message` lines, and the total that follows them. */
import { readNumeral, type Claim } from "./claim.js";
import { isHolesHeading } from "./holes.js";
import { isReviewTotals } from "./review.js";

const ENTRY = /^\s*(?:[A-Za-z]:)?[^\s:]+:\d+(?::\d+)?: +(\S+)/;
const NUMERAL = /^\d+(?:,\d{3})*$/;
const PIECES = /\d+(?:[,.]\d+)*%?|\p{L}+|[:=,;.(]/gu;
/** How many words may stand between a number and its noun, as in `3 total style violations`. */
const MAX_ADJECTIVES = 2;
/** These make a number count something else, as in `3 files with violations`. */
const OTHER_SUBJECTS = /^(?:files?|modules?|lines?|in|of|more|ms|s|seconds?)$/;

type Total = Omit<Claim, "listed">;

/**
 * A summary may split its entries (`2 errors, 3 warnings`) or count more than they do (`40 functions, 5 violations`),
 * so it holds if any of its totals, or their sum, is the number of entries. `nouns` are in the singular.
 */
export function listingClaims(lines: readonly string[], nouns: readonly string[]): Claim[] {
  const claims: Claim[] = [];
  let [entries, notes] = [0, 0];
  let totals: Total[] = [];
  const close = (): void => {
    const figures = [...totals.map(({ stated }) => stated), totals.reduce((sum, { stated }) => sum + stated, 0)];
    // Compilers do not count their notes.
    const holds = figures.includes(entries) || (notes > 0 && figures.includes(entries - notes));
    const [nearest] = totals.sort((a, b) => Math.abs(a.stated - entries) - Math.abs(b.stated - entries));
    if (nearest && !holds) claims.push({ ...nearest, listed: entries });
    [entries, notes, totals] = [0, 0, []];
  };
  lines.forEach((text, line) => {
    const firstWord = ENTRY.exec(text)?.[1];
    if (firstWord !== undefined) {
      if (totals.length > 0) close();
      entries++;
      if (/^(?:note|help)\b/.test(firstWord)) notes++;
    } else if (isReviewTotals(text) || isHolesHeading(text)) close();
    else if (entries > 0 && !isExcerpt(text, lines[line - 1] ?? "", totals.length > 0))
      for (const total of totalsIn(text, nouns)) totals.push({ line, ...total });
  });
  close();
  return claims;
}

/** Indented text below an entry quotes the code, whatever numbers it holds. */
function isExcerpt(text: string, above: string, inSummary: boolean): boolean {
  return !inSummary && /^\s/.test(text) && (ENTRY.test(above) || /^\s+\S/.test(above)) && !/^\s+total\b/i.test(text);
}

function totalsIn(text: string, nouns: readonly string[]): Omit<Total, "line">[] {
  const pieces = text.toLowerCase().match(PIECES) ?? [];
  const isNoun = (word: string): boolean => nouns.includes(word) || nouns.includes(word.replace(/s$/, ""));
  return pieces.flatMap((piece, index) => {
    if (!NUMERAL.test(piece) && piece !== "no") return [];
    const after = wordsFrom(pieces, index + 1, 1);
    const isLabelled = piece !== "no" && (pieces[index - 1] === ":" || pieces[index - 1] === "=");
    const label = isLabelled ? wordsFrom(pieces, index - 2, -1).reverse() : [];
    const isSubject = (word: string): boolean => isNoun(word) || OTHER_SUBJECTS.test(word);
    const subject = label.find(isSubject) ?? after.slice(0, MAX_ADJECTIVES + 1).find(isSubject);
    const stated = piece === "no" ? 0 : readNumeral(piece);
    if (subject === undefined) return label.join(" ") === "total" ? [{ subject: "entries", stated }] : [];
    return isNoun(subject) ? [{ subject: subject.replace(/s?$/, "s"), stated }] : [];
  });
}

/** The unbroken run of words that starts here and goes in the given direction. */
function wordsFrom(pieces: readonly string[], start: number, step: 1 | -1): string[] {
  const words: string[] = [];
  for (let index = start; words.length < 8 && /^\p{L}/u.test(pieces[index] ?? ""); index += step)
    words.push(pieces[index] ?? "");
  return words;
}
