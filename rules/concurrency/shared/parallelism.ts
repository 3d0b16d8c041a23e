import {
  Parallelism,
  isProductFile,
  type Call,
  type Codebase,
  type CrateContext,
  type Definition,
  type Step,
} from "../../../src/rule-api.js";

const MAX_CHAIN = 12;

function byPrimitives(_codebase: Codebase): Map<string, Parallelism> {
  return new Map();
}

/** Worked out once for the rules that agree on the primitives. */
export function parallelismFor(context: CrateContext<{ readonly "extra-primitives": string[] }>): Parallelism {
  const { codebase, placeOf, options } = context;
  const known = codebase.shared(byPrimitives);
  const key = options["extra-primitives"].join();
  let parallelism = known.get(key);
  if (!parallelism) {
    const product = codebase.files.filter((file) => isProductFile(codebase, file, placeOf(file.path)));
    known.set(key, (parallelism = new Parallelism(codebase, options["extra-primitives"], product)));
  }
  return parallelism;
}

/** The calls from a function down to the one that starts the work. */
export function callChain(parallelism: Parallelism, definition: Definition): Step[] {
  const steps: Step[] = [];
  for (let caller: Definition | undefined = definition; caller && steps.length < MAX_CHAIN;) {
    const cause = parallelism.causeOf(caller);
    if (!cause) break;
    const message = `\`${caller.symbol.name}\` calls \`${spellingOf(cause.call)}\``;
    steps.push({ path: caller.file.path, start: cause.call.start, end: cause.call.end, message });
    caller = cause.callee;
  }
  return steps;
}

export function spellingOf({ kind, name, outside }: Call): string {
  if (kind === "macro") return `${name}!`;
  return kind === "method" ? name : (outside[0] ?? name);
}
