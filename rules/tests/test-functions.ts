import {
  Reach,
  append,
  callsFact,
  containerOf,
  crateKindsOf,
  crateRule,
  definitionsOf,
  exampleWordsFact,
  implsOf,
  isProductFile,
  isTest,
  isTestOnly,
  isWrittenFunction,
  macrosFact,
  moduleTreeOf,
  nameOf,
  outsideTraitOf,
  reachExpansionOf,
  shortNameOf,
  typeUsesFact,
  type CargoPackage,
  type Codebase,
  type CodebaseFile,
  type Crate,
  type CrateReport,
  type Definition,
} from "../../src/rule-api.js";

const DOUBLE = "pub fn double(n: u32) -> u32 {\n    2 * n\n}";

export default crateRule({
  id: "test-functions",
  group: "tests",
  summary: "A public function that no test reaches.",
  explanation: `Follows the call graph from every test, without building or running anything, and ends with the share of functions that are reached.

The functions are those marked \`pub\`, those in trait impls, and the provided functions of \`pub\` traits, in libraries and binaries. Ghost functions, test-only code and what a derive or macro generates are left out.

The tests are \`#[test]\` functions and the like, inline or under \`tests/\`, and the examples in docs. Benchmarks do not count, nor does a file under \`tests/\` that cargo never compiles. Where a package has no tests, and no other package's tests reach it, its functions are shown as one finding, at the first that is neither waived nor in the baseline.

Doubt counts as reached, so the share is an upper bound on what a coverage tool would measure. A call whose receiver's type is not evident reaches every function that it could mean on the types that tests handle, and an example reaches the functions that it names. \`Drop\`, \`Hash\`, \`Iterator\` and other traits that outside code calls count once a test handles the type; \`Display\`, \`Debug\` and \`PartialEq\` count when the code that handles it also formats or compares something.`,
  help: "call it from a test or a doc example, or make it private",
  example: { bad: DOUBLE, good: `${DOUBLE}\n\n#[test]\nfn doubles() {\n    assert_eq!(double(2), 4);\n}` },
  needs: [macrosFact, callsFact, typeUsesFact, exampleWordsFact],
  check({ codebase: written, placeOf, isTarget, report, summarize }) {
    const expansion = written.shared(reachExpansionOf);
    const { codebase } = expansion;
    const writtenName = (each: Definition): ReturnType<typeof nameOf> =>
      nameOf(expansion.writtenDefinitionOf(each) ?? each);
    const definitions = codebase.shared(definitionsOf);
    const product = codebase.files
      .filter((file) => isProductFile(codebase, file, placeOf(file.path)))
      .flatMap((file) => definitions.in(file).filter(isWrittenFunction));
    const reach = new Reach(codebase);
    const tests = codebase.files.flatMap((file) => testsIn(codebase, file, placeOf(file.path).packagePath));
    reach.add([...tests, ...namedInExamples(codebase, product)]);
    const tested = new Set(
      [...tests, ...product.filter((each) => reach.has(each))].map(({ file }) => packageOf(codebase, file)),
    );

    const subjects = product.filter(
      (each) =>
        isTarget(each.file.path) &&
        isPublic(each) &&
        !isTestOnly(codebase, each) &&
        expansion.writtenDefinitionOf(each),
    );
    const missed = subjects.filter((each) => !reach.has(each));
    for (const each of missed) {
      const owner = packageOf(codebase, each.file);
      const cause = owner && !tested.has(owner) ? lackOfTests(owner, each) : undefined;
      report({ ...writtenName(each), message: `no test reaches ${describe(each)}`, cause });
    }
    const reached = subjects.length - missed.length;
    // Rounded down, so that 100% means all.
    const percent = subjects.length === 0 ? 100 : Math.floor((1000 * reached) / subjects.length) / 10;
    summarize({
      lines: [`Tests reach ${reached} of ${subjects.length} public functions (${percent.toFixed(1)}%).`],
      figures: { functions: subjects.length, reached, percent },
    });
  },
});

/** Without a manifest, a crate stands for itself. */
type Package = CargoPackage | Crate;

function packageOf(codebase: Codebase, file: CodebaseFile): Package | undefined {
  return file.cargo ?? codebase.shared(moduleTreeOf).modulesOf(file)[0]?.crate;
}

function lackOfTests(owner: Package, example: Definition): CrateReport["cause"] {
  return {
    key: "manifestPath" in owner ? owner.manifestPath : (owner.root.file?.path ?? owner.name),
    message: `the crate \`${owner.name}\` has no tests, so none reaches \`${shortNameOf(example)}\` or its other public functions`,
    help: "add a test or a doc example",
  };
}

function describe(definition: Definition): string {
  const container = containerOf(definition)?.symbol;
  const trait = container?.kind === "impl" ? container.target?.path.at(-1) : undefined;
  return `\`${shortNameOf(definition)}\`${trait === undefined ? "" : ` of \`${trait}\``}`;
}

function isPublic(definition: Definition): boolean {
  const container = containerOf(definition)?.symbol;
  if (container?.kind === "trait") return container.visibility === "pub";
  return (
    container?.target !== undefined || (definition.symbol.visibility === "pub" && definition.symbol.name !== "main")
  );
}

/** A use of an outside macro in test code may generate tests, and a test without a harness starts at `main`. */
function testsIn(codebase: Codebase, file: CodebaseFile, packagePath: string): Definition[] {
  const kinds = crateKindsOf(codebase, file);
  const isNeverCompiled = file.cargo && packagePath.startsWith("tests/") && kinds.every((kind) => kind === "detached");
  if (isNeverCompiled || kinds.every((kind) => kind === "bench")) return [];
  const isTestCrate = kinds.every((kind) => kind === "test");
  return codebase
    .shared(definitionsOf)
    .in(file)
    .filter((definition) => {
      const { kind, name } = definition.symbol;
      if (kind === "macro-call") return isTestCrate || isTestOnly(codebase, definition);
      return isTest(definition) || (isTestCrate && kind === "fn" && name === "main");
    });
}

/** An example in another file must also name the function's type or trait, since many types have a `new`. */
function namedInExamples(codebase: Codebase, functions: readonly Definition[]): Definition[] {
  const wordsByFile = new Map<CodebaseFile, Set<string>>();
  const filesByWord = new Map<string, CodebaseFile[]>();
  for (const file of codebase.files) {
    const words = exampleWordsFact.name in file.facts ? codebase.fact(exampleWordsFact, file) : [];
    wordsByFile.set(file, new Set(words));
    for (const word of words) append(filesByWord, word, file);
  }
  return functions.filter((definition) => {
    const container = containerOf(definition);
    const owners = [container?.symbol.name, container?.symbol.target?.path.at(-1)];
    // An example uses `Display` or `Add` without naming their functions.
    const isImplicit = outsideTraitOf(codebase.shared(implsOf).of(container)) !== undefined;
    const files = filesByWord.get(isImplicit ? (owners[0] ?? "") : definition.symbol.name) ?? [];
    const namesOwner = (file: CodebaseFile): boolean => owners.some((name) => wordsByFile.get(file)?.has(name ?? ""));
    return files.some((file) => file === definition.file || !container || namesOwner(file));
  });
}
