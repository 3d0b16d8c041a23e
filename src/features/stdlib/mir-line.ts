/** Finds the paths in one line of MIR. Nested generics are followed with a stack, in one pass. */
import { PRIMITIVES } from "./names.js";

export interface MirPath {
  /** Without generic arguments. */
  readonly segments: string[];
  /** It stands where only a trait can: after `as` in a qualified path, `dyn`, `impl` or `+`. */
  isTrait: boolean;
  /** For `<T as Trait>::f`, `<T>::f` and `module::<impl T>::f`; `members` is then what follows the brackets. */
  qualifier?: Qualifier;
}

export interface Qualifier {
  /** The type's path, or the name of a built-in type such as `slice`. */
  self: string[] | undefined;
  trait: string[] | undefined;
  readonly members: string[];
}

/** An open `<`. */
interface Frame extends Qualifier {
  /** The path that it interrupts. */
  readonly outer: MirPath | undefined;
  /** The first path inside it. */
  first?: MirPath;
  isImpl: boolean;
  /** Of round and square brackets inside it. */
  depth: number;
  expectsTrait: boolean;
}

/** Literals and source positions come first, so that nothing inside them is read as a path. */
const TOKEN =
  /"[^"\\]*(?:\\.[^"\\]*)*"|'(?:\\.[^']*|[^'\\])'|'\w+|\/\/.*|(?:@|<impl at ).*?:\d+:\d+: \d+:\d+>?|[\p{ID_Continue}#]+|::|->|=>|\S/gu;
const WORD = /^[\p{ID_Start}_]/u;
const KEYWORDS = new Set(["as", "dyn", "impl", "for", "mut", "const", "move", "copy", "let", "unsafe", "extern"]);
const BUILT_IN_TYPES = new Map([
  ["[", "slice"],
  ["*", "pointer"],
  ["&", "reference"],
  ["(", "tuple"],
]);

export function pathsIn(line: string): MirPath[] {
  const tokens = line.match(TOKEN) ?? [];
  const paths: MirPath[] = [];
  const frames: Frame[] = [];
  let path: MirPath | undefined;
  for (const [index, token] of tokens.entries()) {
    const previous = tokens[index - 1];
    const frame = frames.at(-1);
    if (token === "::") continue;
    if (token === "<") {
      const isImpl = tokens[index + 1] === "impl" && previous === "::";
      frames.push({
        outer: path,
        isImpl,
        self: undefined,
        trait: undefined,
        members: [],
        depth: 0,
        expectsTrait: false,
      });
      path = undefined;
    } else if (token === ">") {
      frames.pop();
      path = tokens[index + 1] === "::" && frame ? resumed(frame, paths) : undefined;
    } else if (!WORD.test(token) || (KEYWORDS.has(token) && previous !== "::")) {
      path = undefined;
      if (frame) notePunctuation(frame, token, tokens[index + 1]);
    } else if (previous === "::") {
      (path?.qualifier?.members ?? path?.segments)?.push(token.replace(/^r#/, ""));
    } else {
      const opensBound = previous === "dyn" || previous === "+" || (previous === "impl" && !frame?.isImpl);
      path = { segments: [token], isTrait: opensBound || (previous === "as" && frame?.depth === 0) };
      paths.push(path);
      if (frame) frame.first ??= path;
      if (frame?.expectsTrait) frame.trait ??= path.segments;
      else if (frame) frame.self ??= path.segments;
    }
  }
  return paths;
}

function notePunctuation(frame: Frame, token: string, next: string | undefined): void {
  const builtIn = token === "(" && next === "dyn" ? undefined : BUILT_IN_TYPES.get(token);
  if (builtIn !== undefined) frame.self ??= [builtIn];
  if (token === "[" || token === "(") frame.depth++;
  else if (token === "]" || token === ")") frame.depth--;
  else if (token === ";" && frame.depth === 1 && frame.self?.[0] === "slice") frame.self = ["array"];
  else if (token === "as" && frame.depth === 0) frame.expectsTrait = true;
  else if (token === "for" && frame.isImpl && next !== "<") noteTraitImpl(frame);
}

/** In `<impl Trait for Type>`, only the `for` shows that a trait came first. */
function noteTraitImpl(frame: Frame): void {
  if (frame.first) frame.first.isTrait = true;
  frame.trait = frame.self;
  frame.self = undefined;
}

/** The path that goes on after `>::`. */
function resumed(frame: Frame, paths: MirPath[]): MirPath {
  if (frame.outer && !frame.isImpl) return frame.outer;
  const path = frame.outer ?? { segments: [], isTrait: false };
  if (!frame.outer) paths.push(path);
  path.qualifier = frame;
  return path;
}

export function isBuiltInType(name: string): boolean {
  return PRIMITIVES.has(name) || name === "array" || [...BUILT_IN_TYPES.values()].includes(name);
}
