/** The functions that were verified, are still there, and are verified no more. */
import type { Cfg } from "../../semantic/cfg.js";
import { conditionsOf } from "../../semantic/conditions.js";
import type { Definition } from "../../semantic/names/definitions.js";
import { moduleTreeOf, type Module } from "../../semantic/names/module-tree.js";
import { symbolsFact } from "../../semantic/symbols/fact.js";
import { holdsWhenVerifying } from "../../semantic/verifier-cfg.js";
import { groupedBy } from "./leftovers.js";
import type { Matching } from "./matching.js";
import type { Departure } from "./model.js";
import { isAdopted, isDropped } from "./mounting.js";
import type { Side } from "./side.js";

export type Cause = Pick<Departure, "reason" | "condition">;

export function departures(matching: Matching): Departure[] {
  const { after } = matching;
  return after.codebase.files
    .filter(({ path }) => after.isTarget(path))
    .flatMap((file) => {
      const left = after.definitionsIn(file).flatMap((now) => {
        const old = hasOwnProof(now) ? matching.oldOf(now) : undefined;
        const cause = old && hasOwnProof(old) && causeOfDeparture(matching, old, now);
        return cause ? { cause, now } : [];
      });
      return [...groupedBy(left, ({ cause }) => `${cause.reason} ${cause.condition ?? ""}`).values()];
    })
    .flatMap((group) => {
      const functions = group.map(({ now }) => after.nameOf(now));
      return group.slice(0, 1).map(({ cause, now }) => ({
        ...cause,
        ...after.locationOf(now),
        item: after.nameOf(now),
        functions,
        grows: true,
      }));
    });
}

/** Code whose body is trusted is an assumption, and nothing is lost when it leaves. */
function hasOwnProof({ symbol: { kind, mode, hasBody, attributes } }: Definition): boolean {
  return kind === "fn" && mode !== "spec" && hasBody && !attributes?.includes("verifier::external_body");
}

export function causeOfDeparture(matching: Matching, old: Definition, now: Definition): Cause | undefined {
  const { before, after } = matching;
  if (!old.symbol.verified) return undefined;
  const cause = causeIn(matching, old, now, after);
  const wasHidden = (): boolean =>
    isExternal(before, old) || before.isCompiledOut(old) || isAdopted(matching, old.file);
  return cause && !wasHidden() ? cause : undefined;
}

function causeIn(matching: Matching, old: Definition, now: Definition, after: Side): Cause | undefined {
  if (isExternal(after, now)) return { reason: "external" };
  if (!now.symbol.verified) return { reason: "outside-verus" };
  if (isDropped(matching, now.file)) return { reason: "module-dropped" };
  const known = new Set(conjunctsOf(conditionsOf(matching.before.codebase, old)).map(({ text }) => text));
  const isImplied = (predicate: Cfg): boolean =>
    known.has(predicate.text) ||
    holdsWhenVerifying(predicate) === true ||
    (predicate.operator === "any" && predicate.operands.some(isImplied));
  const fresh = conjunctsOf(conditionsOf(after.codebase, now)).find((predicate) => !isImplied(predicate));
  return fresh && { reason: "compiled-out", condition: fresh.text };
}

function conjunctsOf(predicates: readonly Cfg[]): Cfg[] {
  return predicates.flatMap((each) => (each.operator === "all" ? conjunctsOf(each.operands) : each));
}

/** Whether `#[verifier::external]` stands on the definition or on something around it, in any file. */
function isExternal({ codebase }: Side, definition: Definition): boolean {
  const hides = ({ attributes }: { attributes: readonly string[] | undefined }): boolean =>
    attributes?.includes("verifier::external") ?? false;
  const isHidden = (each: Definition | undefined): boolean =>
    each !== undefined &&
    (hides(each.symbol) || (each.parent ? isHidden(each.parent) : hides(codebase.fact(symbolsFact, each.file))));
  const isInHidden = (module: Module | undefined): boolean =>
    module !== undefined && (isHidden(module.declaration) || isInHidden(module.parent));
  return isHidden(definition) || codebase.shared(moduleTreeOf).modulesOf(definition.file).every(isInHidden);
}
