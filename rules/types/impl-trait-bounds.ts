import {
  crateRule,
  impliedBoundsOf,
  implsOf,
  readable,
  writtenBounds,
  writtenBoundsFact,
  type Codebase,
  type CrateReport,
  type Definition,
  type WrittenBound,
} from "../../src/rule-api.js";

/** For each subject and trait, the first bound that gives it. */
interface Given {
  readonly written: Map<string, WrittenBound>;
  readonly implied: Map<string, WrittenBound>;
}

export default crateRule({
  id: "impl-trait-bounds",
  group: "types",
  summary: "A bound that another bound in the same impl repeats or implies.",
  explanation: `\`T: Copy + Clone\` asks for no more than \`T: Copy\`, and a method's \`where T: Clone\` asks for nothing when its impl already has that bound. Such bounds hide the ones that matter.

Supertraits are followed through the project's own traits and the standard library's. A bound with other arguments, as in \`ExactSizeIterator + Iterator<Item = u8>\`, is not implied. Lifetimes and an implied \`Sized\` are exempt.`,
  help: "remove the bound",
  example: {
    bad: "struct Cell<T>(T);\n\nimpl<T: Copy + Clone> Cell<T> {}",
    good: "struct Cell<T>(T);\n\nimpl<T: Copy> Cell<T> {}",
  },
  needs: [writtenBoundsFact],
  check({ codebase, isTarget, report }) {
    for (const { definition } of codebase.shared(implsOf).all) {
      if (!isTarget(definition.file.path)) continue;
      const members = definition.children.filter((member) => writtenBounds(codebase, member).length > 0);
      if (members.length === 0 && !repeatsSubject(writtenBounds(codebase, definition))) continue;
      const ofImpl = checkBounds(codebase, definition, undefined, report);
      for (const member of members) checkBounds(codebase, member, ofImpl, report);
    }
  },
});

function repeatsSubject(bounds: readonly WrittenBound[]): boolean {
  return bounds.length > 1 && new Set(bounds.map(({ subject }) => subject)).size < bounds.length;
}

function checkBounds(
  codebase: Codebase,
  owner: Definition,
  ofImpl: Given | undefined,
  report: (report: CrateReport) => void,
): Given {
  const implications = codebase.shared(impliedBoundsOf);
  const own: Given = { written: new Map(), implied: new Map() };
  const keyed = writtenBounds(codebase, owner).map((written) => {
    const bound = implications.read(owner, written);
    const key = `${written.subject}: ${bound.key}`;
    if (!own.written.has(key)) own.written.set(key, written);
    for (const implied of implications.impliedBy(bound)) {
      // `Sized` is often written for the reader's sake.
      if (implied !== "std::Sized") own.implied.set(`${written.subject}: ${implied}`, written);
    }
    return { key, written };
  });
  for (const { key, written } of keyed) {
    const inImpl = ofImpl?.written.get(key) ?? ofImpl?.implied.get(key);
    const stronger = own.implied.get(key);
    let reason: string;
    if (inImpl) reason = `already follows from the impl's \`${shown(inImpl)}\``;
    else if (stronger) reason = `already follows from \`${shown(stronger)}\``;
    else if (own.written.get(key) !== written) reason = "is written twice";
    else continue;
    report({
      path: owner.file.path,
      start: written.start,
      end: written.end,
      message: `\`${shown(written)}\` ${reason}`,
    });
  }
  return own;
}

function shown({ subject, text }: WrittenBound): string {
  return readable(`${subject}: ${text}`);
}
