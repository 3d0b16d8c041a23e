/** The methods that crates use and that have no specification. */
import { append } from "../../common/append.js";
import { OTHER_TYPE, type Usage } from "./mir-usage.js";
import { PRIMITIVES } from "./names.js";
import type { Specification } from "./specifications.js";
import { rank, splitMember, type Ranked } from "./survey.js";

export interface Gap extends Ranked {
  /** A trait method that has a specification for some types. `crates` then counts those that use it on others. */
  readonly partly: boolean;
}

export interface Gaps {
  readonly specifications: number;
  /** The methods in use whose every use has a specification. */
  readonly specified: readonly Ranked[];
  readonly unspecified: readonly Gap[];
  /** The crates that use nothing unspecified. */
  readonly supportedCrates: number;
}

/** `std::collections::vec_deque::VecDeque` is `std::collections::VecDeque`, but one module's `Iter` is not another's. */
function isSame(specified: string, used: string): boolean {
  if (specified === used) return true;
  const [specifiedModule, specifiedName] = splitMember(specified);
  const [usedModule, usedName] = splitMember(used);
  if (specifiedName !== usedName || usedModule === "" || PRIMITIVES.has(specified)) return false;
  const isTail = used.endsWith(`::${specified}`);
  const isNested = specifiedModule.startsWith(`${usedModule}::`) || usedModule.startsWith(`${specifiedModule}::`);
  return isTail || (isNested && /^[A-Z]/.test(usedName));
}

export function findGaps(crates: readonly Usage[], specifications: readonly Specification[]): Gaps {
  const byMember = new Map<string, Specification[]>();
  for (const each of specifications) append(byMember, each.member, each);

  const partly = new Set<string>();
  const isSpecified = (method: string, receivers: ReadonlySet<string> | undefined): boolean => {
    const [owner, member] = splitMember(method);
    const candidates = byMember.get(member) ?? [];
    if (candidates.some((each) => each.trait === undefined && isSame(each.owner, owner))) return true;
    if (!receivers) return false;
    const ofTrait = candidates.filter(({ trait }) => trait !== undefined && isSame(trait, owner));
    if (ofTrait.some((each) => each.owner === OTHER_TYPE)) return true;
    // `Option::branch` names a trait's method as well as `<Option<T> as Try>::branch` does.
    const ofTypes = [...ofTrait, ...candidates.filter(({ trait }) => trait === undefined)];
    const covered = [...receivers].filter((type) => ofTypes.some((each) => isSame(each.owner, type)));
    if (ofTrait.length > 0 || covered.length > 0) partly.add(method);
    return covered.length === receivers.size;
  };

  const lacking = crates.map(({ methods, receivers }) =>
    [...methods].filter((method) => !isSpecified(method, receivers.get(method))),
  );
  const unspecified = rank(lacking).map((gap) => ({ ...gap, partly: partly.has(gap.name) }));
  const names = new Set(unspecified.map(({ name }) => name));
  return {
    specifications: new Set(specifications.map((each) => JSON.stringify(each))).size,
    specified: rank(crates.map(({ methods }) => methods)).filter(({ name }) => !names.has(name)),
    unspecified,
    supportedCrates: lacking.filter((methods) => methods.length === 0).length,
  };
}
