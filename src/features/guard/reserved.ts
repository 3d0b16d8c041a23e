/** The names that the comparison itself relies on. Once `verus!` or `proof!` is redefined, tokens no longer tell what is proof. */
import { PROOF_MACROS, QUOTING_MACROS, STATE_MACHINES, wrapperNames } from "../../syntax/known-macros.js";
import { qualifiedName } from "../../syntax/outline/navigate.js";
import type { SourceFile } from "../../syntax/source-file.js";
import { boundName, importLeavesOf } from "../../semantic/use-trees.js";
import { quote } from "../holes/site.js";
import { excerptAt, placeOf, type Change } from "./change.js";
import { isLibrary } from "./meaning.js";
import type { FilePair } from "./pairing.js";

const SYNTAX = ["assert", "Ghost", "Tracked", "verifier", "verus_spec", "verus_verify", "atomic_with_ghost"];

interface Redefinition {
  readonly name: string;
  readonly source: string;
  readonly item: string;
  readonly token: number;
}

function redefinitions({ tokens, outline, dialect }: SourceFile): Redefinition[] {
  const reserved = new Set([
    ...wrapperNames(tokens, dialect.wrappers),
    ...[...STATE_MACHINES, ...PROOF_MACROS, ...QUOTING_MACROS, ...SYNTAX],
  ]);
  const namesLibrary = (name: string | undefined): boolean =>
    /^(?:vstd|std|core|(?:verus_)?builtin\w*)$/.test(name ?? "");
  return outline.items.flatMap((each): Redefinition[] => {
    const { kind, name, nameToken } = each;
    const item = qualifiedName(each);
    if (kind === "use") {
      return importLeavesOf({ text: tokens.source }, each).flatMap((leaf) => {
        const bound = boundName(leaf) ?? "";
        const fromLibrary = isLibrary({ leaf });
        const isGenuine =
          fromLibrary && (leaf.alias === undefined || (leaf.path.at(-1) === "verus" && bound.startsWith("verus")));
        const matters = (reserved.has(bound) || namesLibrary(bound)) && !isGenuine;
        return matters ? [{ name: bound, source: leaf.path.join("::"), item, token: tokens.indexAt(leaf.start) }] : [];
      });
    }
    const isAlias = kind === "extern-crate" && tokens.tag(nameToken + 1) === "as";
    const bound = isAlias ? tokens.name(nameToken + 2) : name;
    const matters =
      kind === "macro-rules"
        ? reserved.has(name)
        : (kind === "mod" || isAlias) && (namesLibrary(bound) || bound === "verifier");
    return matters ? [{ name: bound, source: kind, item, token: nameToken }] : [];
  });
}

export function newRedefinitions({ before, after }: FilePair): Change[] {
  const keyOf = ({ name, source, item }: Redefinition): string => `${name} ${source} ${item}`;
  const had = new Map<string, number>();
  for (const key of redefinitions(before).map(keyOf)) had.set(key, (had.get(key) ?? 0) + 1);
  return redefinitions(after).flatMap((redefinition): Change[] => {
    const { name, item, token } = redefinition;
    const left = had.get(keyOf(redefinition)) ?? 0;
    had.set(keyOf(redefinition), left - 1);
    if (left > 0) return [];
    const message = `${quote(name)} is redefined, which can change what any code means or keep it from being verified`;
    return [{ kind: "spec-changed", message, item, at: placeOf(after, token), after: excerptAt(after, [token]) }];
  });
}
