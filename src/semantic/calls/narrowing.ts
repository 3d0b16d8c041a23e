/** Takes from a call's callees those that do not count for its caller. Equal results share their lists. */
import { Memo } from "../../common/memo.js";
import type { CodebaseFile } from "../codebase.js";
import { CrateReach, type Reach } from "../names/crate-reach.js";
import type { Definition } from "../names/definitions.js";
import type { ModuleTree } from "../names/module-tree.js";
import { isConcrete } from "../types/type.js";
import { callees, type Callees } from "./call.js";
import { containerOf } from "./members.js";
import type { Targets } from "./targets.js";

type List = readonly Definition[];

export class Narrowing {
  private readonly reach: CrateReach;
  private readonly nameable = new Memo<Reach, List, List>();
  private readonly undispatched = new Map<List, List>();

  constructor(
    private readonly targets: Targets,
    tree: ModuleTree,
  ) {
    this.reach = new CrateReach(tree);
  }

  /** Without the functions in crates that the file cannot name. The same object, if there are none. */
  nameableFrom(file: CodebaseFile, all: Callees): Callees {
    const reach = this.reach.of(file);
    if (!reach) return all;
    const isNameable = (definition: Definition): boolean => this.reach.includes(reach, definition.file);
    const narrow = (list: List): List => this.nameable.of(reach, list, () => this.filtered(list, isNameable));
    // Only a trait's sole impl can be both certain and out of reach.
    const counts = (each: Definition): boolean => isNameable(each) || all.certain.length === 1;
    if (all.certain.every(counts) && all.possible.every((list) => narrow(list) === list)) return all;
    return callees(all.certain.filter(counts), all.possible.map(narrow).filter(isFilled), all.outside, all.isOpen);
  }

  /** For a call on a type parameter: without the functions among which the parameter's value chooses. */
  withoutDispatch({ certain, possible, outside, isOpen }: Callees, name: string): Callees {
    const stays = (each: Definition): boolean => each.symbol.name !== name || !this.isChosenByType(each);
    const narrow = (list: List): List => {
      const narrowed = this.undispatched.get(list) ?? this.filtered(list, stays);
      this.undispatched.set(list, narrowed);
      return narrowed;
    };
    return callees(certain.filter(stays), possible.map(narrow).filter(isFilled), outside, isOpen);
  }

  /** A function in a trait's impl for one type, or one in a trait that some impl has its own version of. */
  private isChosenByType(definition: Definition): boolean {
    const { traits, types } = this.targets;
    const container = containerOf(definition)?.symbol;
    if (container?.kind === "trait") return traits.overridesOf(definition).length > 0;
    return (
      container?.target !== undefined &&
      (isConcrete(types.selfIn(definition)) || traits.declarationsOf(definition).length > 0)
    );
  }

  private filtered(list: List, stays: (definition: Definition) => boolean): List {
    if (list.every(stays)) return list;
    const { dispatchLists } = this.targets.traits;
    const kept = list.filter(stays);
    if (dispatchLists.has(list)) dispatchLists.add(kept);
    return kept;
  }
}

function isFilled(list: List): boolean {
  return list.length > 0;
}
