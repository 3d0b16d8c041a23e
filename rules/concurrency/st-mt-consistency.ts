import * as v from "valibot";
import {
  FILE_START,
  callsFact,
  crateRule,
  definitionsOf,
  dialectFact,
  isProductFile,
  isTestOnly,
  limitsIn,
  nameOf,
  shortNameOf,
  sourceOf,
  type CodebaseFile,
  type CrateContext,
  type Definition,
  type OptionsOf,
} from "../../src/rule-api.js";
import { PARALLEL_OPTIONS, hasMarker, listOption } from "./shared/options.js";
import { callChain, parallelismFor, spellingOf } from "./shared/parallelism.js";

const count = (description: string, value: number) =>
  v.optional(v.pipe(v.number(), v.integer(), v.minValue(1), v.description(description)), value);

const options = {
  ...PARALLEL_OPTIONS,
  "sequential-markers": listOption("Words that mark a file or folder name as single-threaded.", ["st"]),
  "least-cut-off": count("The least number that counts as a size cut-off and not as a base case.", 8),
  "cut-off-words": listOption("Words that mark a constant as a size cut-off.", ["threshold", "cutoff", "grain"]),
  "max-spawns": count("The most tasks that one function's code may start; a `join` starts two.", 3),
};
type Context = CrateContext<OptionsOf<typeof options>>;

const THREADING_IMPORT = /^(?:rayon|crossbeam\w*|std::thread)(?:::|$)/;
const RUN = "pub fn run() {\n    std::thread::spawn(|| ());\n}";

export default crateRule({
  id: "st-mt-consistency",
  group: "concurrency",
  house: true,
  summary: "Code that does not fit its file's name as single-threaded or multi-threaded.",
  explanation: `Where file names say which version of an algorithm is sequential and which is parallel, this holds the code to them.

- A single-threaded module must not import \`std::thread\`, rayon or crossbeam, nor reach parallel work through any chain of calls.
- A multi-threaded module must have a parallel function, in the sense of \`inherent-and-transitive-mt\`.
- A parallel function must not switch on a size cut-off, which would make its span differ from the textbook's. Comparing with a small number is a base case, and is fine.
- It must not both call itself and start threads, since their number then grows with the input. Recursion on a pool, as with \`rayon::join\`, is fine.
- Its code must not start more than \`max-spawns\` tasks, counted over all its branches.
- A multi-threaded test or benchmark must import or call something multi-threaded.

Tests may start threads wherever they are. A name with both markers is held to neither.`,
  help: "change the code, or rename the file",
  example: { bad: RUN, path: "src/run_st.rs", good: RUN, goodPath: "src/run_mt.rs" },
  options,
  needs: [callsFact, dialectFact],
  check(context) {
    const { codebase, placeOf, isTarget } = context;
    for (const file of codebase.files.filter(({ path, complete }) => complete && isTarget(path))) {
      const place = placeOf(file.path);
      const isParallel = hasMarker(place.packagePath, context.options["parallel-markers"]);
      if (isParallel === hasMarker(place.packagePath, context.options["sequential-markers"])) continue;
      if (isProductFile(codebase, file, place)) (isParallel ? checkParallel : checkSequential)(context, file);
      else if (isParallel) checkParallelTest(context, file);
    }
  },
});

function checkSequential(context: Context, file: CodebaseFile): void {
  const { codebase, report } = context;
  const { path } = file;
  for (const item of codebase.shared(definitionsOf).in(file)) {
    for (const { start, end, path: segments } of item.symbol.leaves ?? []) {
      const imported = segments.filter((segment) => segment !== "").join("::");
      if (THREADING_IMPORT.test(imported) && !isTestOnly(codebase, item))
        report({ path, start, end, message: `a single-threaded module imports \`${imported}\`` });
    }
  }
  const parallelism = parallelismFor(context);
  const reportable = new Set(parallelism.functionsIn(file));
  for (const each of reportable) {
    const cause = parallelism.causeOf(each);
    // Callers of a function that is itself reported would only repeat it.
    if (!cause || (cause.callee && reportable.has(cause.callee))) continue;
    const message = `a single-threaded module runs parallel work through \`${spellingOf(cause.call)}\``;
    report({
      path,
      start: cause.call.start,
      end: cause.call.end,
      message,
      chain: callChain(parallelism, each).slice(1),
    });
  }
}

function checkParallel(context: Context, file: CodebaseFile): void {
  const { codebase, options, report } = context;
  const { path } = file;
  const parallelism = parallelismFor(context);
  const functions = parallelism.functionsIn(file);
  if (functions.length > 0 && !functions.some((each) => parallelism.causeOf(each)))
    report({ ...FILE_START, path, message: "a multi-threaded module has no parallel function" });

  const definitions = codebase.shared(definitionsOf);
  const isSubject = (each: Definition | undefined): boolean =>
    each?.symbol.kind === "fn" && parallelism.causeOf(each) !== undefined && !isTestOnly(codebase, each);
  const subjects = definitions.in(file).filter(isSubject);
  for (const { start, end, spelling } of subjects.length > 0 ? limitsIn(sourceOf(file)) : []) {
    const value = Number(spelling.replace(/_|[iu](?:\d+|size)$/g, ""));
    const isCutOff =
      (Number.isInteger(value) && value >= options["least-cut-off"]) || hasMarker(spelling, options["cut-off-words"]);
    if (!isCutOff || !isSubject(definitions.at(file, start))) continue;
    const message = `a parallel function has a size cut-off at \`${spelling}\``;
    report({ path, start, end, message, help: "run in parallel down to the base case" });
  }
  for (const each of subjects) checkSpawns(context, each);
}

function checkSpawns(context: Context, owner: Definition): void {
  const parallelism = parallelismFor(context);
  const spawns = parallelism.spawnsIn(owner);
  const tasks = spawns.reduce((sum, spawn) => sum + spawn.tasks, 0);
  const recurses = parallelism.callsFrom(owner).some(({ certain }) => certain.includes(owner));
  const name = shortNameOf(owner);
  if (recurses && spawns.some(({ isThread }) => isThread)) {
    const message = `\`${name}\` starts threads at every level of its recursion`;
    context.report({ ...nameOf(owner), message, help: "run the branches on a pool, as `rayon::join` does" });
  } else if (tasks > context.options["max-spawns"]) {
    const message = `the code of \`${name}\` starts ${tasks} tasks`;
    context.report({ ...nameOf(owner), message, help: "split the work in two at each step" });
  }
}

function checkParallelTest(context: Context, file: CodebaseFile): void {
  const { codebase, options, placeOf, report } = context;
  const isMarked = (name: string): boolean => hasMarker(name, options["parallel-markers"]);
  const isMarkedElsewhere = (callee: Definition): boolean =>
    callee.file !== file && isMarked(placeOf(callee.file.path).packagePath);
  const items = codebase.shared(definitionsOf).in(file);
  const usesMarked = (item: Definition): boolean =>
    item.symbol.leaves?.some(({ path }) => path.some(isMarked)) ??
    parallelismFor(context)
      .callsFrom(item)
      .some(({ certain }) => certain.some(isMarkedElsewhere));
  if (items.some(({ symbol }) => symbol.kind === "fn") && !items.some(usesMarked))
    report({ ...FILE_START, path: file.path, message: "this is named as multi-threaded, but uses nothing that is" });
}
