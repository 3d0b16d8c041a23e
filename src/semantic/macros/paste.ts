/** The `paste!` macro, which joins the words in each `[< … >]` into one name. */
import { stringValue } from "../../syntax/shapes.js";
import { tagSet } from "../../syntax/tags.js";
import type { Span, Tokens } from "../../syntax/tokens.js";
import { ExpansionFailure, type Budget } from "./limits.js";
import { PassageBuilder, type Passage } from "./passage.js";

const BRACKET = tagSet("[");
const DOLLAR = tagSet("$");

const MODIFIERS = new Map<string, (word: string) => string>([
  ["lower", (word) => word.toLowerCase()],
  ["upper", (word) => word.toUpperCase()],
  ["snake", (word) => word.replace(/(?<=[^_])\p{Lu}/gu, "_$&").toLowerCase()],
  ["camel", camelCase],
]);

export function paste(passage: Passage, { first, last }: Span, budget: Budget): Passage {
  const { tokens } = passage;
  passage.unseal({ first, last });
  const output = new PassageBuilder(passage.path, budget);
  let copied = first;
  for (
    let at = tokens.find(BRACKET, first, last);
    at < last;
    at = tokens.find(BRACKET, Math.max(at + 1, copied), last)
  ) {
    const closer = tokens.partner(at);
    if (tokens.tag(at + 1) !== "<" || tokens.tag(closer - 1) !== ">") continue;
    budget.spend(closer - at);
    // A `$name` belongs to a macro that is being defined here.
    if (tokens.find(DOLLAR, at, closer) < closer) continue;
    output.copy(passage, { first: copied, last: at - 1 });
    output.write(joined(tokens, { first: at + 2, last: closer - 2 }), { passage, ...tokens.range(at) });
    copied = closer + 1;
  }
  output.copy(passage, { first: copied, last });
  return output.finish();
}

function joined(tokens: Tokens, { first, last }: Span): string {
  const words: string[] = [];
  for (let index = first; index <= last; index++) {
    const tag = tokens.tag(index);
    const modifier = tag === ":" ? MODIFIERS.get(tokens.name(++index)) : undefined;
    if (modifier) words.push(modifier(words.pop() ?? ""));
    else if (tag === "<string>") words.push(stringValue(tokens, index).replaceAll("-", "_"));
    else if (tag !== ":") words.push(tokens.name(index));
    else words.push(tag);
  }
  const name = words.join("");
  if (!/^'?\p{XID_Continue}+$/u.test(name)) throw new ExpansionFailure("a `[< … >]` does not make a name");
  return name;
}

/** `foo_bar` and `FOO_BAR` both become `FooBar`. */
function camelCase(word: string): string {
  let [result, previous] = ["", "_"];
  for (const letter of word) {
    if (letter !== "_" && previous === "_") result += letter.toUpperCase();
    else if (letter !== "_") result += /\p{Lu}/u.test(previous) ? letter.toLowerCase() : letter;
    previous = letter;
  }
  return result;
}
