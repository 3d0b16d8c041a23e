/** Statements and definitions as lists of words, from which all that cannot change their meaning is gone. */
import type { Codebase } from "../../semantic/codebase.js";
import { conjunctsOf } from "../../semantic/contracts.js";
import type { Definition } from "../../semantic/names/definitions.js";
import { itemOf, sourceOf } from "../../semantic/sources.js";
import { holdsWhenVerifying } from "../../semantic/verifier-cfg.js";
import { lex } from "../../syntax/lexer.js";
import type { Item } from "../../syntax/outline/model.js";
import type { SourceFile } from "../../syntax/source-file.js";
import { isExpression, type Node } from "../../syntax/tree/nodes.js";
import { childrenOf } from "../../syntax/tree/visit.js";
import { normalForm, type Form } from "../comparison/normal-form.js";
import { partsOf } from "../comparison/parts.js";
import { wordsOf } from "./words.js";

export interface Phrase {
  /** `signature`, a clause's keyword, `field`, `variant`, `body`, or a role of a statement's part. */
  readonly role: string;
  readonly words: readonly string[];
}

/** The order of its phrases does not count. */
export interface Wording {
  readonly phrases: readonly Phrase[];
  /** The variables and type parameters that it declares, in order. */
  readonly locals: readonly string[];
}

export const NO_WORDING: Wording = { phrases: [], locals: [] };

export function joined(...wordings: readonly Wording[]): Wording {
  return {
    phrases: wordings.flatMap(({ phrases }) => phrases),
    locals: [...new Set(wordings.flatMap(({ locals }) => locals))],
  };
}

/** For printed code whose tree is not at hand. */
export function wordingOfText(role: string, text: string): Wording {
  const tokens = lex(text);
  return {
    phrases: [{ role, words: Array.from({ length: tokens.count }, (_, index) => tokens.text(index)) }],
    locals: [],
  };
}

export function localsAmong(nodes: readonly Node[]): string[] {
  const names = nodes.flatMap((node) =>
    node.kind === "binding-pattern" || node.kind === "generic-parameter" ? node.name.text : [],
  );
  return [...new Set(names)];
}

/** Reads the parts of one definition. Its name, visibility and attributes are in none of them. */
export class WordingReader {
  private readonly source: SourceFile;
  private readonly item: Item | undefined;

  constructor(
    private readonly codebase: Codebase,
    private readonly definition: Definition,
  ) {
    this.source = sourceOf(definition.file);
    this.item = itemOf(definition);
  }

  /** With the header of the impl or trait around it, whose bounds limit what it says. */
  get header(): Wording {
    const { item, definition } = this;
    if (!item?.node) return this.body;
    const { parent } = definition;
    const isMember = parent?.symbol.kind === "impl" || parent?.symbol.kind === "trait";
    const owner = isMember ? new WordingReader(this.codebase, parent).header.phrases : [];
    const parts = childrenOf(item.node).filter((node) => !isApartFromHeader(node, item));
    const { phrases, locals } = this.ofNodes("signature", parts);
    const words = [item.kind, item.kind === "fn" ? item.mode : "", ...phrases.flatMap((phrase) => phrase.words)];
    const outer = owner.map(({ words }) => ({ role: "owner", words }));
    const outerLocals = isMember ? (parent.symbol.generics ?? []).map(({ name }) => name) : [];
    return { phrases: [...outer, { role: "signature", words }], locals: [...outerLocals, ...locals] };
  }

  /** With conjunctions taken apart, and without `recommends`, which only guides error messages. */
  get contract(): Wording {
    const conditions = this.item ? partsOf(this.source, this.item).contract : [];
    const stated = conditions.filter(({ clause }) => clause !== "recommends");
    const wordings = stated.map(({ clause, form }) => {
      const [root] = form.nodes;
      if (!root || !isExpression(root) || (clause !== "requires" && clause !== "ensures"))
        return this.ofForms(clause, [form]);
      return joined(...conjunctsOf([root]).map((conjunct) => this.ofNodes(clause, [conjunct])));
    });
    // The result's name is only declared there, and is compared where it is used.
    const { phrases, locals } = joined(...wordings.filter((_, index) => stated[index]?.clause === "->"), ...wordings);
    return { phrases: phrases.filter(({ role }) => role !== "->"), locals };
  }

  /** A function's code without its proofs, a constant's value, or a type's fields or variants. */
  get body(): Wording {
    const { item } = this;
    const node = item?.node;
    if (node?.kind === "enum")
      return joined(...(node.variants?.variants ?? []).map((variant) => this.ofNodes("variant", [variant])));
    if ((node?.kind === "struct" || node?.kind === "union") && node.fields) {
      const fields = node.fields.fields.map((field, position) => {
        const { phrases } = this.ofNodes("field", [field.type]);
        const words = [field.name?.text ?? String(position), ...phrases.flatMap((phrase) => phrase.words)];
        return { role: "field", words };
      });
      return { phrases: fields, locals: [] };
    }
    return item ? this.ofForms("body", [partsOf(this.source, item).body]) : NO_WORDING;
  }

  get statement(): Wording {
    return joined(this.header, this.contract);
  }

  /** All that a statement which names the definition depends on. Of exec and proof functions, that is the contract. */
  get meaning(): Wording {
    const { kind, mode, attributes, cfg = [] } = this.definition.symbol;
    const isHidden = (kind === "fn" && mode !== "spec") || (attributes?.includes("verifier::external_body") ?? false);
    const conditions = cfg.filter((each) => holdsWhenVerifying(each) !== true).map(({ text }) => text);
    const presence = { phrases: conditions.map((text) => ({ role: "cfg", words: [text] })), locals: [] };
    const { phrases, locals } = joined(this.statement, isHidden ? NO_WORDING : this.body, presence);
    // A spec function means the same in whichever impl it stands.
    return { phrases: phrases.filter(({ role }) => role !== "owner" || mode !== "spec"), locals };
  }

  ofNodes(role: string, nodes: readonly Node[]): Wording {
    return this.ofForms(
      role,
      nodes.map((node) => normalForm(this.source, node)),
    );
  }

  private ofForms(role: string, forms: readonly Form[]): Wording {
    const words = forms.flatMap((form) => wordsOf(this.codebase, this.definition, form));
    return {
      phrases: words.length > 0 ? [{ role, words }] : [],
      locals: localsAmong(forms.flatMap(({ nodes }) => nodes)),
    };
  }
}

function isApartFromHeader(node: Node, { node: root }: Item): boolean {
  if (root && (("name" in root && node === root.name) || ("value" in root && node === root.value))) return true;
  return "header" in node || ["attribute", "clause", "block", "fields", "variants"].includes(node.kind);
}
