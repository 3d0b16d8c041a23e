/** An item taken apart into what a proof may not change. Each part is read when it is first asked for. */
import { AMBIENT_CRATES } from "../../semantic/std/prelude.js";
import { findMeta, type Meta } from "../../syntax/attributes.js";
import { fragmentsIn } from "../../syntax/code.js";
import type { Item, Wrapper } from "../../syntax/outline/model.js";
import { endsValue } from "../../syntax/shapes.js";
import type { SourceFile } from "../../syntax/source-file.js";
import { tagSet } from "../../syntax/tags.js";
import type { Node } from "../../syntax/tree/nodes.js";
import { metaText, significantMetas, waivesProof } from "./attributes.js";
import { contractOf, type Condition } from "./contract.js";
import { formOf, joinForms, normalForm, tokenPieces, type Form, type Piece } from "./normal-form.js";

const NOTHING = formOf([]);
const PLAIN_WRAPPERS = new Set(["verus", "verus_", "verus_impl", "verus_trait_impl"]);
const DECIDES_PRESENCE = new Set(["cfg", "path", "test"]);
const MODE_ATTRIBUTES = new Set(["verifier::spec", "verifier::proof"]);
/** The mode stands for these, and being broadcast or checked is proof text. Parentheses go with `spec(checked)`. */
const MODE_WORDS = new Set(["spec", "checked", "(", ")", "proof", "axiom", "exec", "broadcast"]);
const BRACE = tagSet("{");
const BY = tagSet("by");

export class Parts {
  private knownSignature: Form | undefined;
  private knownContract: Condition[] | undefined;
  private knownBody: Form | undefined;

  constructor(
    private readonly file: SourceFile,
    private readonly item: Item,
  ) {}

  /** Its `cfg`s and `#[path]`, and the macros that it stands in. */
  get presence(): Form {
    const { file, item } = this;
    // Which block a method is in does not matter, so an inherent impl counts as part of each member.
    const layers = isInherentImpl(item.parent) ? [item.parent, item] : [item];
    const wrappers = layers.flatMap(wrappersOf);
    const metasOf = (owners: readonly (Item | Wrapper)[]): Meta[] =>
      significantMetas(
        file.tokens,
        owners.flatMap(({ attributes }) => attributes),
      );
    const metas = [...metasOf(layers).filter(({ name }) => DECIDES_PRESENCE.has(name)), ...metasOf(wrappers)];
    return formOf([...metaPieces(file, metas), ...wrappers.flatMap((wrapper) => unusualWrapper(file, wrapper))]);
  }

  /** With its attributes and mode, and the header of the inherent impl around it. For a type, the whole declaration. */
  get signature(): Form {
    const { file, item } = this;
    const { parent, mode, keyword } = item;
    return (this.knownSignature ??= joinForms([
      isInherentImpl(parent) ? partsOf(file, parent).signature : NOTHING,
      formOf([...metaPieces(file, signatureMetas(file, item)), { text: mode, token: keyword }]),
      declarationOf(file, item),
    ]));
  }

  get contract(): readonly Condition[] {
    const { node } = this.item;
    return (this.knownContract ??=
      node && "clauses" in node ? contractOf(this.file, node, node.header.attributes) : []);
  }

  /** Empty for a lemma, and where the body is a list of items. Nested items are left out. */
  get body(): Form {
    return (this.knownBody ??= bodyOf(this.file, this.item));
  }
}

const partsByItem = (): Map<Item, Parts> => new Map();

export function partsOf(file: SourceFile, item: Item): Parts {
  const known = file.shared(partsByItem);
  const parts = known.get(item) ?? new Parts(file, item);
  known.set(item, parts);
  return parts;
}

export function isInherentImpl(item: Item | undefined): item is Item & { kind: "impl" } {
  return item?.kind === "impl" && !item.target;
}

export function isMacro({ kind }: Item): boolean {
  return kind === "macro-rules" || kind === "macro-call";
}

export function isLemma({ kind, mode }: Item): boolean {
  return kind === "fn" && mode === "proof";
}

/** Sorted, since the order of attributes does not matter. */
export function metaPieces({ tokens }: SourceFile, metas: readonly Meta[]): Piece[] {
  const byText = new Map(metas.map((meta) => [metaText(tokens, meta), meta.first]));
  return [...byText].sort(([a], [b]) => (a < b ? -1 : 1)).map(([text, token]) => ({ text, token }));
}

function wrappersOf(item: Item): Wrapper[] {
  const wrappers: Wrapper[] = [];
  for (let at = item.wrapper; at; at = at.outer) wrappers.push(at);
  return wrappers;
}

/** Nothing for the verifier's own `verus!`. */
function unusualWrapper(file: SourceFile, { first, attributes, name, opener }: Wrapper): Piece[] {
  const text = file.canonical({ first: (attributes.at(-1)?.last ?? first - 1) + 1, last: opener - 1 });
  const crate = text
    .split("::")
    .slice(0, -1)
    .find((segment) => segment !== "");
  return PLAIN_WRAPPERS.has(name) && (crate === undefined || AMBIENT_CRATES.has(crate))
    ? []
    : [{ text, token: opener }];
}

/** The first `verus_spec` gives the contract. Any further one is compared as an attribute. */
function signatureMetas({ tokens }: SourceFile, { attributes, node }: Item): Meta[] {
  const contract = node && "header" in node ? findMeta(node.header.attributes, "verus_spec") : undefined;
  return significantMetas(tokens, attributes).filter(
    (meta) =>
      meta !== contract && !DECIDES_PRESENCE.has(meta.name) && !MODE_ATTRIBUTES.has(meta.name) && !waivesProof(meta),
  );
}

function declarationOf(file: SourceFile, item: Item): Form {
  const { node, keyword, nameToken, body } = item;
  if (item.kind === "state-fields") return formOf(tokenPieces(file, item));
  if (!node || isMacro(item)) {
    // A state machine's generics follow its name, inside the macro call.
    const machine = item.kind === "state-machine" ? file.tokens.findOuter(BRACE, nameToken, item.last) : undefined;
    return formOf(tokenPieces(file, { first: item.head, last: (machine ?? (body < 0 ? item.last : body)) - 1 }));
  }
  if (node.kind === "fn") {
    const words = tokenPieces(file, { first: item.head, last: keyword }).filter(({ text }) => !MODE_WORDS.has(text));
    const parts = [node.generics, node.parameters, node.result, node.where].flatMap((part) =>
      part ? normalForm(file, part) : [],
    );
    return joinForms([formOf(words), ...parts]);
  }
  const code = codeOf(item);
  const isApart = (part: Node): boolean =>
    part === code ||
    part.kind === "clause" ||
    "header" in part ||
    (part.kind === "attribute" && item.attributes.includes(part));
  return normalForm(file, node, { omits: isApart });
}

function codeOf({ node }: Item): Node | undefined {
  if (node?.kind === "const" || node?.kind === "static") return node.value ?? node.body;
  return node?.kind === "fn" ? node.body : undefined;
}

function bodyOf(file: SourceFile, item: Item): Form {
  const { node, kind, mode, modifiers, attributes, inVerus } = item;
  if (kind === "transition") return transitionForm(file, item);
  if (node?.kind === "macro-item") return normalForm(file, node.call, { inVerus });
  const isOwnAttribute = (part: Node): boolean =>
    part.kind === "attribute" && attributes.some(({ first }) => first === part.first);
  if (node?.kind === "macro-rules") {
    const { pieces, nodes } = normalForm(file, node, { inVerus });
    return formOf(
      pieces.filter(({ token }) => token >= item.body),
      nodes,
    );
  }
  const code = isLemma(item) ? undefined : codeOf(item);
  // Specifications see the value of a plain `const`, ghost parts included.
  const isExec = mode === "exec" && (kind !== "const" || modifiers.includes("exec"));
  return code
    ? normalForm(file, code, { isExec, inVerus, bodyOf: node?.kind === "fn" ? node : undefined, omits: isOwnAttribute })
    : NOTHING;
}

/** The tree does not know this language. A transition's `assert` is a claim about the machine; only its `by { … }` is proof. */
function transitionForm(file: SourceFile, { body }: Item): Form {
  const { tokens } = file;
  const { first, last } = tokens.inside(body);
  const stretches: Piece[][] = [];
  let from = first;
  for (let by = tokens.find(BY, first, last); by < last; by = tokens.find(BY, Math.max(by + 1, from), last)) {
    if (tokens.tag(by + 1) !== "{" || !endsValue(tokens, by - 1)) continue;
    stretches.push(tokenPieces(file, { first: from, last: by - 1 }));
    from = tokens.next(by + 1);
  }
  const pieces = [...stretches.flat(), ...tokenPieces(file, { first: from, last })];
  const nodes = fragmentsIn(file.tree, { first, last }, true).flatMap((fragment) => normalForm(file, fragment).nodes);
  return formOf(
    pieces.filter(({ text, token }) => text !== "," || !tokens.isCloser(token + 1)),
    nodes,
  );
}
