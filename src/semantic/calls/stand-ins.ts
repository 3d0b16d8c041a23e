/** Where ghost code names an exec function marked `when_used_as_spec`, it gets a spec function. */
import type { Callees } from "./call.js";
import type { CallGraph } from "./graph.js";
import { containerOf } from "./members.js";
import { scopeMembers, type Definition } from "../names/definitions.js";

export class StandIns {
  private readonly lists = new Map<readonly Definition[], readonly Definition[]>();

  constructor(private readonly calls: CallGraph) {}

  apply(callees: Callees): Callees {
    if (!callees.certain.some(hasStandIn) && callees.possible.every(this.staysSame)) return callees;
    const possible = callees.possible.map((candidates) => this.listFor(candidates));
    return { certain: this.replaced(callees.certain), possible, outside: callees.outside, isOpen: callees.isOpen };
  }

  private readonly staysSame = (candidates: readonly Definition[]): boolean => this.listFor(candidates) === candidates;

  private listFor(candidates: readonly Definition[]): readonly Definition[] {
    const { dispatchLists } = this.calls.traits;
    let known = this.lists.get(candidates);
    if (!known) this.lists.set(candidates, (known = this.replaced(candidates)));
    if (known !== candidates && dispatchLists.has(candidates)) dispatchLists.add(known);
    return known;
  }

  private replaced(definitions: readonly Definition[]): readonly Definition[] {
    return definitions.some(hasStandIn) ? definitions.flatMap((each) => this.standInsOf(each)) : definitions;
  }

  private standInsOf(definition: Definition): readonly Definition[] {
    const { specStandIn, nameStart } = definition.symbol;
    if (specStandIn === undefined) return [definition];
    const container = containerOf(definition);
    const siblings = container
      ? scopeMembers(container.children).filter(({ symbol }) => symbol.name === specStandIn)
      : [];
    return siblings.length > 0
      ? siblings
      : this.calls.resolver.resolve(definition.file, nameStart, [specStandIn], "value").definitions;
  }
}

function hasStandIn({ symbol }: Definition): boolean {
  return symbol.specStandIn !== undefined;
}
