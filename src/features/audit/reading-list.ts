/** Gathers what must be read to believe some theorems. */
import { compareText } from "../../common/problem.js";
import { callGraphOf } from "../../semantic/calls/graph.js";
import type { Codebase } from "../../semantic/codebase.js";
import { dependenciesOf } from "../../semantic/dependencies.js";
import type { Definition } from "../../semantic/names/definitions.js";
import { itemOf, sourceOf } from "../../semantic/sources.js";
import type { Tier } from "../axioms/tiers.js";
import { WEIGHTS } from "../holes/site.js";
import { statementFrom, statementOf, type Statement } from "../holes/statement.js";
import { trustExpansionOf } from "../trust/expansion.js";
import { functionsOf } from "../trust/graph.js";
import { at, type TrustAnalysis, type TrustNode, type TrustSite } from "../trust/model.js";
import { outsideCrates } from "../trust/outside-crates.js";
import { siteDependenciesOf } from "../trust/site-dependencies.js";
import { labelOf } from "../trust/wording.js";
import { Chains } from "./chains.js";
import { definitionsUnder, doubted, mentionsOfTheorem } from "./definitions.js";
import { FileTally } from "./files.js";
import type { Assumption, ReadingList, StatedDefinition, Theorem } from "./model.js";
import { linesOfSite, statedTextOf } from "./stated.js";
import { topmostResults } from "./theorems.js";

export interface AuditContext {
  /** As it is written, with the trust graph's facts and `dialectFact`. */
  readonly codebase: Codebase;
  readonly analysis: TrustAnalysis;
  readonly isTarget: (path: string) => boolean;
  /** Given if the configuration lists the trusted files. */
  readonly isTrustedFile: ((path: string) => boolean) | undefined;
  readonly tierOf: (site: TrustSite) => Tier | undefined;
}

/** `named` are functions of the trust graph. Without any, the list is that of the whole project. */
export function readingListOf(context: AuditContext, named: readonly number[]): ReadingList {
  const { codebase, analysis, isTarget } = context;
  const { nodes, sites } = analysis;
  const expansion = codebase.shared(trustExpansionOf);
  const functions = functionsOf(expansion.codebase);
  const dependencies = expansion.codebase.shared(dependenciesOf);
  const calls = expansion.codebase.shared(callGraphOf);
  const isWholeProject = named.length === 0;
  const roots = isWholeProject ? topmostResults(analysis, functions) : named;
  const chains = new Chains(analysis, roots);

  const isOwn = ({ trusts, path }: TrustSite): boolean => isWholeProject && trusts && isTarget(path);
  const reachedSites = new Set(chains.reached.flatMap((node) => at(nodes, node).sites));
  const assumed = sites
    .flatMap((site, id) => (reachedSites.has(id) || isOwn(site) ? { id, site } : []))
    .map(({ id, site }) => ({
      id,
      site,
      fullName: holderOf(at(nodes, site.node), site),
      certain: isOwn(site) || chains.isCertain(site.node),
    }));

  const reachedFunctions = new Set(chains.reached.map((node) => functions[node]));
  const isInvolved = (owner: Definition): boolean =>
    isWholeProject ||
    owner.symbol.kind !== "fn" ||
    reachedFunctions.has(owner) ||
    owner.parent?.symbol.kind === "trait";
  const needed = definitionsUnder(
    dependencies,
    roots.map((node) => mentionsOfTheorem(dependencies, at(functions, node), at(nodes, node).fullName)),
    assumed.flatMap(({ site, fullName, certain }) => {
      const mentions = codebase
        .shared(siteDependenciesOf)
        .of(site, isInvolved)
        .map((each) => ({ by: fullName, named: each }));
      return certain ? mentions : mentions.map(doubted);
    }),
  ).sort((a, b) => a.definition.ordinal - b.definition.ordinal);

  const neededPaths = needed.map(({ definition }) => definition.file.path);
  const ownPaths = [...roots.map((node) => at(nodes, node).path), ...assumed.map(({ site }) => site.path)];
  const tally = new FileTally(codebase, context.isTrustedFile, [...ownPaths, ...neededPaths]);
  const read = (definition: Definition, role: "theorems" | "definitions") => {
    const { place, template, source, normalText } = statedTextOf(expansion, definition);
    if (template) tally.add(template);
    return { reading: tally.add(place, role), source, normalText };
  };

  const theorems = roots.map((node): Theorem => {
    const { name, fullName } = at(nodes, node);
    const definition = at(functions, node);
    const { reading, normalText } = read(definition, "theorems");
    const statement = contractOf(definition) ?? statementFrom([{ role: "code", text: normalText }]);
    return { ...reading, node, name, fullName, status: at(analysis.statuses, node), statement };
  });
  const assumptions = assumed.map((each): Assumption => ({
    ...each,
    ...tally.add(linesOfSite(codebase.file(each.site.path), each.site), "assumptions"),
    tier: context.tierOf(each.site),
    chain: chains.to(each.site.node),
  }));
  const definitions = needed.map(({ definition, namedBy, certainty, under }): StatedDefinition => {
    const { reading, source, normalText } = read(definition, "definitions");
    return {
      ...reading,
      name: definition.symbol.name,
      fullName: calls.resolver.fullName(definition),
      kind: kindOf(definition),
      certainty,
      under,
      namedBy: typeof namedBy === "string" ? namedBy : calls.resolver.fullName(namedBy),
      source,
      normalText,
    };
  });

  const involved = new Set([...chains.reached.map((node) => at(nodes, node).path), ...ownPaths, ...neededPaths]);
  const involvedFiles = expansion.codebase.files.filter(({ path }) => involved.has(path));
  return {
    isWholeProject,
    theorems,
    assumptions: assumptions.sort(byUrgency),
    unread: (isWholeProject ? [...nodes.keys()] : chains.reached)
      .filter((node) => at(nodes, node).kind === "unread")
      .map((node) => {
        const { name, path, line } = at(nodes, node);
        return { name, path, line, chain: chains.to(node) };
      })
      .sort((a, b) => compareText(a.path, b.path) || a.line - b.line),
    definitions,
    files: tally.rows(),
    marksTrust: tally.marksTrust,
    outsideCrates: isWholeProject ? analysis.outsideCrates : outsideCrates(expansion.codebase, calls, involvedFiles),
  };
}

/** One macro may hold the sites of several functions. */
function holderOf(node: TrustNode, { item }: TrustSite): string {
  const name = item.split("::").at(-1) ?? "";
  return node.kind === "macro" && name !== "" && !node.name.startsWith(name)
    ? `${name} in ${node.name}`
    : labelOf(node);
}

/** None for a spec function, whose body is part of what it says. */
function contractOf(definition: Definition): Statement | undefined {
  const item = itemOf(definition);
  if (!item || item.mode === "spec") return undefined;
  return statementOf(sourceOf(definition.file), { source: { kind: "contract", item }, token: item.first });
}

function kindOf({ symbol: { kind, mode, hasBody, modifiers } }: Definition): string {
  if (kind !== "fn") return kind;
  if (mode !== "spec") return "contract";
  return modifiers?.includes("uninterp") && !hasBody ? "uninterp spec fn" : "spec fn";
}

function byUrgency(a: Assumption, b: Assumption): number {
  return Number(b.certain) - Number(a.certain) || WEIGHTS.indexOf(a.site.weight) - WEIGHTS.indexOf(b.site.weight);
}
