import {
  Constructors,
  crateRule,
  resolverOf,
  standardType,
  type Certainty,
  type CodebaseFile,
  type Resolver,
} from "../../src/rule-api.js";
import { typedLetsFact, type TypedLet } from "./shared/typed-lets.js";

export default crateRule({
  id: "min-typing",
  group: "types",
  fix: "safe",
  summary: "A `let` whose type is written in both its annotation and its initializer.",
  explanation: `A type that is written twice has to be read twice and changed twice. The initializer may name it by a literal, a cast, a struct or variant, a call such as \`Vec::<u8>::new()\`, or the turbofish of \`collect\`, \`sum\` or \`product\`.

An annotation that decides the type is never reported: \`let n: u8 = 5\`, a coercion such as \`let b: Box<dyn Debug> = Box::new(1)\`, a defaulted type parameter, or a function that is known not to return \`Self\`. Patterns other than a plain name, \`let … else\` and ghost code are left alone.

Where only the annotation has the arguments, the fix moves them: \`let v: Vec<u8> = Vec::new()\` becomes \`let v = Vec::<u8>::new()\`.

The fix is safe when the initializer is known to have the type: by its declaration in the project, or as a standard constructor such as \`Vec::new\` or \`HashMap::with_capacity\`. It is unsafe when the declaration cannot be found, and when the type holds \`_\`, a lifetime or a macro.`,
  help: "remove the annotation",
  example: {
    bad: "fn start() -> i64 {\n    let total: i64 = 5i64;\n    total\n}",
    good: "fn start() -> i64 {\n    let total = 5i64;\n    total\n}",
  },
  needs: [typedLetsFact],
  check({ codebase, isTarget, report }) {
    const [resolver, constructors] = [codebase.shared(resolverOf), new Constructors(codebase)];
    for (const file of codebase.files) {
      if (!isTarget(file.path)) continue;
      for (const typed of codebase.fact(typedLetsFact, file)) {
        const certainty = redundancyOf(resolver, constructors, file, typed);
        if (certainty === "doubtful") continue;
        const { start, end, shown, path, edits } = typed;
        const moves = typed.arguments === "missing";
        report({
          path: file.path,
          start,
          end,
          message: moves
            ? `\`${path.join("::")}\` is named in both the annotation and the initializer`
            : `the initializer already says that this is \`${shown}\``,
          help: moves ? "move the annotation's arguments into a turbofish" : undefined,
          fix: edits.length > 0 ? { safe: certainty === "proved", edits } : undefined,
        });
      }
    }
  },
});

/** How certain it is that the variable keeps its type after the edits. */
function redundancyOf(resolver: Resolver, constructors: Constructors, file: CodebaseFile, typed: TypedLet): Certainty {
  const certainty = constructors.givesType(file, typed.start, typed.path, typed.construction);
  if (certainty === "doubtful") return certainty;
  const written = resolver.resolve(file, typed.start, typed.path, "type");
  if (
    typed.arguments === "missing" &&
    (certainty !== "proved" || constructors.mayCoerce(resolver.followAliases(written)))
  )
    return "doubtful";
  if (typed.arguments === "bare" && typed.path.join("::") !== "Self") {
    if (written.definitions.some(({ symbol }) => symbol.generics?.length)) return "doubtful";
    const isOwn = written.status === "local" && written.rest.length === 0;
    if (!isOwn && standardType(written)?.kind !== "plain") return "likely";
  }
  return typed.isInexact ? "likely" : certainty;
}
