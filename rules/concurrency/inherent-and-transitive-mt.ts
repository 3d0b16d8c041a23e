import {
  FILE_START,
  callsFact,
  crateRule,
  dialectFact,
  isProductFile,
  nameOf,
  shortNameOf,
} from "../../src/rule-api.js";
import { PARALLEL_OPTIONS, hasMarker } from "./shared/options.js";
import { callChain, parallelismFor, spellingOf } from "./shared/parallelism.js";

const SUM = "pub fn sum(numbers: &[u32]) -> u32 {\n    numbers.iter().sum()\n}";

export default crateRule({
  id: "inherent-and-transitive-mt",
  group: "concurrency",
  house: true,
  aliases: ["transitive-mt"],
  summary: "Where the parallelism of each multi-threaded module comes from, or that it has none.",
  explanation: `An inventory of the files whose names mark them as multi-threaded. Its findings are notes, and it ends with the modules of each kind.

A function is *inherently* parallel if it starts parallel work, or reaches a function in its own file that does. It is *transitively* parallel if it gets there only through another file, over any number of calls. Each note shows the chain of calls. A module is of the strongest kind among its functions.

Work is started by \`thread::spawn\`, a \`spawn\` method with an argument, rayon's \`join\`, \`spawn\` and parallel iterators, tokio's \`spawn\`, and any macro that uses one of these. Joining a thread or a list of strings starts nothing. A call that could mean several functions counts only if all of them are parallel. Tests are left out.`,
  help: "nothing needs to change, unless the module was meant to be parallel and is not",
  example: { bad: SUM, path: "src/sum_mt.rs", good: SUM, goodPath: "src/sum.rs" },
  options: PARALLEL_OPTIONS,
  needs: [callsFact, dialectFact],
  check(context) {
    const { codebase, options, placeOf, isTarget, report, summarize } = context;
    const modules = { inherent: [] as string[], transitive: [] as string[], nonParallel: [] as string[] };
    for (const file of codebase.files) {
      const { path } = file;
      if (!isTarget(path) || !hasMarker(placeOf(path).packagePath, options["parallel-markers"])) continue;
      if (!file.complete || !isProductFile(codebase, file, placeOf(path))) continue;
      const parallelism = parallelismFor(context);
      const functions = parallelism.functionsIn(file);
      const kinds = functions.flatMap((each) => {
        const cause = parallelism.causeOf(each);
        if (!cause) return [];
        const kind = cause.isInherent ? "inherent" : "transitive";
        const message = `\`${shortNameOf(each)}\` is ${kind}ly parallel, through \`${spellingOf(cause.call)}\``;
        report({ ...nameOf(each), message, severity: "note", help: "", chain: callChain(parallelism, each) });
        return kind;
      });
      if (kinds.length > 0) {
        modules[kinds.includes("inherent") ? "inherent" : "transitive"].push(path);
      } else if (functions.length > 0) {
        modules.nonParallel.push(path);
        report({ ...FILE_START, path, severity: "note", message: "no function in this module is parallel" });
      }
    }
    const { inherent, transitive, nonParallel } = modules;
    summarize({
      lines: [
        `Modules: ${inherent.length} inherently parallel, ${transitive.length} only transitively, ${nonParallel.length} not parallel.`,
        ...transitive.map((path) => `transitive: ${path}`),
        ...nonParallel.map((path) => `not parallel: ${path}`),
      ],
      figures: modules,
    });
  },
});
