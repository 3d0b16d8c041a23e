import {
  fileRule,
  ghostModeOf,
  hasCheckedBody,
  inVerus,
  inheritsContract,
  slotsOf,
  tagSet,
  variablesIn,
  type GhostMode,
  type Item,
  type Node,
} from "../../src/rule-api.js";

const GHOST_WORDS = tagSet("ghost", "tracked", "Ghost", "Tracked");
const CONTAINERS = new Set(["mod", "impl", "trait", "state-machine"]);
const MACRO_VARIABLE = tagSet("$");

export default fileRule({
  id: "verus-ghost-tracking",
  group: "verus",
  summary: "A ghost or tracked variable that is never read, or such a parameter that is never used.",
  explanation: `It is usually left over from an earlier proof, or a sign that a contract forgot to mention it. rustc cannot tell: ghost code is erased before its lints run. A use in a contract, an invariant or a macro counts; an assignment does not.

Exempt are names that start with \`_\`, functions whose body Verus does not check, and the parameters of trait methods, which every impl must have.`,
  help: "remove it, or start its name with `_` if it is there to trigger a quantifier or to be consumed",
  example: {
    bad: inVerus("fn clear(v: &mut Vec<u8>) {\n    let ghost before = v@;\n    v.clear();\n}"),
    good: inVerus(
      "fn clear(v: &mut Vec<u8>) {\n    let ghost before = v@;\n    v.clear();\n    assert(v@.len() <= before.len());\n}",
    ),
  },
  wants: (file) => file.has(GHOST_WORDS),
  check({ file, report }) {
    const holders = file.outline.items.filter((item) => isOutermostCode(item) && file.has(GHOST_WORDS, item));
    const variables = holders.flatMap(({ node }) => (node ? variablesIn(file, node) : []));
    for (const { name, declaration, owner, uses } of variables) {
      if (!owner || name.text.startsWith("_") || uses.some(({ isAssigned }) => !isAssigned)) continue;
      const mode = hasCheckedBody(owner) && removableModeOf(declaration, owner);
      // What a macro's caller passes in may hold the use.
      if (!mode || (owner.inMacro && file.has(MACRO_VARIABLE, owner))) continue;
      const fault =
        declaration.kind === "let"
          ? `variable \`${name.text}\` is never read`
          : `parameter \`${name.text}\` is never used`;
      report({ ...file.rangeOf(name), message: `${mode} ${fault}` });
    }
  },
});

function isOutermostCode({ kind, parent }: Item): boolean {
  for (let around = parent; around; around = around.parent) if (!CONTAINERS.has(around.kind)) return false;
  return !CONTAINERS.has(kind);
}

/** The mode of a ghost `let`, or of a ghost parameter that the function is free to drop. */
function removableModeOf(declaration: Node, owner: Item): GhostMode | undefined {
  if (declaration.kind === "let") return ghostModeOf(declaration);
  if (declaration.kind !== "parameter" || inheritsContract(owner) || owner.parent?.kind === "trait") return undefined;
  return slotsOf(owner).some(({ start }) => start === declaration.start) ? ghostModeOf(declaration) : undefined;
}
