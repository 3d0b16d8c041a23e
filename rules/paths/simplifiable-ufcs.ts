import {
  ECHOING_MACROS,
  PRELUDE_PATHS,
  crateRule,
  resolverOf,
  type CodebaseFile,
  type Resolver,
} from "../../src/rule-api.js";
import { UFCS_FACTS, shortening, sitesWhere, type UfcsSite } from "./shared/ufcs.js";

export default crateRule({
  id: "simplifiable-ufcs",
  aliases: ["unnecessary-ufcs"],
  group: "paths",
  fix: "safe",
  summary: "`<T as Trait>::f` where `T::f` is certainly the same thing.",
  explanation: `The long form tells a reader that \`f\` is ambiguous. Where it is not, the short form is easier to read.

A path is reported only with proof. \`T\` is a struct, enum or union of this package and \`Trait\` a trait of it, in scope, with one impl for \`T\` that leaves no generic argument open. Nothing else could supply \`f\`: no variant, inherent member, derive, attribute macro, other trait in scope (std's and vstd's too) or macro call that could add \`f\` to \`T\`. A glob or a possible trait from any other crate rules out the proof, and so does a module that could not be read. \`minimize-ufcs-call-sites\` reports such calls.

Ghost code is searched, except for the function that a \`reveal\` or an \`assume_specification\` names. Of macros' arguments, only those of std's macros and of \`proof!\`, \`seq!\`, \`set!\` and \`map!\` are.

The fix never adds an import. It is safe, except inside \`assert!\`, \`debug_assert!\` and \`dbg!\`, which print their argument's text, and where it could leave an import unused.`,
  help: "leave out the trait",
  example: {
    bad: "trait Shape {\n    fn sides() -> u8;\n}\nstruct Square;\nimpl Shape for Square {\n    fn sides() -> u8 {\n        4\n    }\n}\nfn corners() -> u8 {\n    <Square as Shape>::sides()\n}",
    good: "trait Shape {\n    fn sides() -> u8;\n}\nstruct Square;\nimpl Shape for Square {\n    fn sides() -> u8 {\n        4\n    }\n}\nfn corners() -> u8 {\n    Square::sides()\n}",
  },
  needs: UFCS_FACTS,
  check(context) {
    for (const { file, site } of sitesWhere("redundant", context)) {
      const resolver = context.codebase.shared(resolverOf);
      const isQuoted = site.macros.some((name) => ECHOING_MACROS.has(name) || resolver.macros.named(name).length > 0);
      context.report({
        path: file.path,
        start: site.start,
        end: site.end,
        message: `\`${site.short}::${site.name}\` means the same without \`as ${site.traitPath.join("::")}\``,
        fix: shortening(site, !isQuoted && !mayOrphanImport(resolver, file, site)),
      });
    }
  },
});

/** An import that loses its last use is an error under `deny(warnings)`. */
function mayOrphanImport(resolver: Resolver, file: CodebaseFile, site: UfcsSite): boolean {
  const kept = new Set(["_", "", "self", "super", "crate", site.typePath[0], ...site.typeWords]);
  const qualifier = site.traitPath.length > 1 ? site.traitPath.slice(0, 1) : [];
  return [...qualifier, ...site.traitWords].some((word) => {
    if (kept.has(word) || resolver.resolve(file, site.start, [word], "type").generic) return false;
    return resolver.scopesAt(file, site.start).some(({ module }) => {
      const { declared, imported } = resolver.scopes.of(module);
      return !declared.has(word) && (imported.has(word) || !PRELUDE_PATHS.has(word));
    });
  });
}
