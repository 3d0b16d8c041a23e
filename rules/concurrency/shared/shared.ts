import { isProductFile, type Codebase, type CrateContext } from "../../../src/rule-api.js";
import { Parallelism } from "./causes.js";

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
