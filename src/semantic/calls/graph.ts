/** The calls that each function makes, for Verus code and plain Rust alike. Rules that use it need `callsFact`. */
import type { Codebase, CodebaseFile } from "../codebase.js";
import { ByDefinition } from "../names/by-definition.js";
import type { Definition } from "../names/definitions.js";
import { implsOf } from "../names/impls.js";
import { resolverOf, type Resolver } from "../names/resolver.js";
import { append } from "../../common/append.js";
import { trimmed } from "../../common/trimmed.js";
import type { Call, Callees, TypedCall } from "./call.js";
import { callsFact } from "./fact.js";
import { familiesOf, type Family } from "./families.js";
import { Follower, type Listing, type Part } from "./follower.js";
import { NO_STEPS, type FileSteps } from "./steps.js";
import { Targets } from "./targets.js";
import type { Traits } from "./traits.js";

export class CallGraph {
  readonly resolver: Resolver;
  readonly traits: Traits;
  readonly targets: Targets;
  private readonly follower: Follower;
  private readonly families: Map<CodebaseFile, Family>;
  /** Several rules ask for these. */
  private readonly execCalls: ByDefinition<readonly Call[]>;
  private readonly execCallees: ByDefinition<readonly Callees[]>;

  constructor(private readonly codebase: Codebase) {
    this.resolver = codebase.shared(resolverOf);
    this.families = familiesOf(codebase, this.resolver);
    this.targets = new Targets(this.resolver, codebase.shared(implsOf), (file) => this.familyOf(file));
    this.traits = this.targets.traits;
    this.follower = new Follower(this.targets);
    this.execCallees = new ByDefinition(this.resolver.definitions);
    this.execCalls = new ByDefinition(this.resolver.definitions);
  }

  familyOf(file: CodebaseFile): Family {
    return this.families.get(file) ?? { files: [file], unread: [] };
  }

  /**
   * The calls in a function, constant, macro definition, item-level macro call, `broadcast use` or group. Those in
   * closures are included, and those in nested items are not. A call comes after the calls in its arguments.
   */
  callsFrom(owner: Definition, part: Part = "all"): readonly Call[] {
    if (part !== "exec") return this.follow(owner, part, "written");
    return this.execCalls.get(owner) ?? this.execCalls.set(owner, this.follow(owner, part, "written"));
  }

  /** Only those that may stay within the codebase, and of equal ones only the first. */
  innerCallsFrom(owner: Definition, part: Part = "all"): readonly Call[] {
    return this.follow(owner, part, "inner");
  }

  /** Those again, with the calls that the compiler inserts, and with the types that pick impls. */
  typedCallsFrom(owner: Definition, part: Part): readonly TypedCall[] {
    return this.follow(owner, part, "typed");
  }

  /** Where those lead. */
  calleesOf(owner: Definition, part: "exec" | "ghost"): readonly Callees[] {
    if (part === "ghost") return this.follow(owner, part, "inner");
    return this.execCallees.get(owner) ?? this.execCallees.set(owner, trimmed(this.follow(owner, part, "inner")));
  }

  /** The names by which code may call these functions: their own, and any that an import gives them. */
  namesOf(functions: readonly Definition[]): Set<string> {
    const aliases = new Map<string | undefined, string[]>();
    for (const { path, alias } of this.resolver.definitions.ofKind("use").flatMap(({ symbol }) => symbol.leaves ?? []))
      if (alias !== undefined) append(aliases, path.at(-1), alias);
    const names = new Set(functions.map(({ symbol }) => symbol.name));
    // A set's iterator also visits what is added on the way.
    for (const name of names) for (const alias of aliases.get(name) ?? []) names.add(alias);
    return names;
  }

  /** The types and traits that a path may mean at an offset in the owner, with aliases followed. */
  typesNamed(owner: Definition, offset: number, path: string): readonly Definition[] {
    return this.resolver.followAliases(this.targets.paths.resolve(owner, offset, path, "type")).definitions;
  }

  /** The functions of this name that the type of an impl's member has, in any of its impls. */
  siblingsOf(member: Definition, name: string): readonly Definition[] {
    const { types } = this.targets;
    const self = types.selfIn(member);
    return self?.kind === "local" ? types.membersNamed(self.definition, name) : [];
  }

  private follow(owner: Definition, part: Part, listing: Listing): TypedCall[] {
    return this.follower.calls(owner, this.stepsOf(owner.file), part, listing);
  }

  readonly stepsOf = (file: CodebaseFile): FileSteps =>
    callsFact.name in file.facts ? this.codebase.fact(callsFact, file) : NO_STEPS;
}

/** Use through `codebase.shared(callGraphOf)`. */
export function callGraphOf(codebase: Codebase): CallGraph {
  return new CallGraph(codebase);
}
