/** Which functions run work in parallel, and through which call. */
import { append } from "../../common/append.js";
import type { SourceFile } from "../../syntax/source-file.js";
import type { Call } from "../calls/call.js";
import { callGraphOf } from "../calls/graph.js";
import type { Codebase, CodebaseFile } from "../codebase.js";
import { isWrittenFunction } from "../function-names.js";
import { definitionsOf, type Definition } from "../names/definitions.js";
import { sourceOf } from "../sources.js";
import { isTestOnly } from "../test-code.js";

/** A call that starts parallel work, by itself or in a macro. */
export interface Spawn {
  readonly call: Call;
  readonly tasks: number;
  /** Whether it starts a thread, and not a task on a pool. */
  readonly isThread: boolean;
}

export interface Cause {
  /** Whether the work is started in the function's own file. */
  readonly isInherent: boolean;
  readonly call: Call;
  /** The parallel function that the call leads to; none where the call itself starts the work. */
  readonly callee: Definition | undefined;
}

interface Edge {
  readonly caller: Definition;
  readonly call: Call;
}

/** A bare `spawn` is one that came through the glob import of an outside module. */
const THREAD_PATH = /(?:^|(?:^|::)thread::)spawn$/;
const POOL_PATH = /^(?:rayon(?:_core)?|tokio(?:::task)?)::(?:join|join_context|spawn\w*|broadcast)$/;
const THREAD_METHOD = /^spawn(?:_scoped)?$/;
const POOL_METHOD = /^(?:into_par_iter|par_(?:iter|chunks|bridge|sort|windows|extend|split|drain|chars|lines)\w*)$/;

export class Parallelism {
  private readonly causes = new Map<Definition, Cause>();
  private readonly spawns = new Map<Definition, readonly Spawn[]>();

  constructor(
    private readonly codebase: Codebase,
    private readonly extraPrimitives: readonly string[],
    files: readonly CodebaseFile[],
  ) {
    const functions = files
      .flatMap((file) => codebase.shared(definitionsOf).in(file))
      .filter(({ symbol }) => symbol.kind === "fn" || symbol.kind === "macro-rules");
    for (const each of functions) {
      const [spawn] = this.spawnsIn(each);
      if (spawn) this.causes.set(each, { isInherent: true, call: spawn.call, callee: undefined });
    }
    if (this.causes.size === 0) return;
    this.spread(functions, true);
    this.spread(functions, false);
  }

  causeOf(definition: Definition): Cause | undefined {
    return this.causes.get(definition);
  }

  /** A file's functions, without its tests. */
  functionsIn(file: CodebaseFile): Definition[] {
    const all = this.codebase.shared(definitionsOf).in(file);
    return all.filter((each) => isWrittenFunction(each) && !isTestOnly(this.codebase, each));
  }

  callsFrom(owner: Definition): readonly Call[] {
    return this.codebase.shared(callGraphOf).callsFrom(owner, "exec");
  }

  spawnsIn(owner: Definition): readonly Spawn[] {
    let spawns = this.spawns.get(owner);
    if (!spawns) {
      // A macro may call itself.
      this.spawns.set(owner, []);
      spawns = this.callsFrom(owner).flatMap((call) => this.spawnBy(call, owner.file) ?? []);
      this.spawns.set(owner, spawns);
    }
    return spawns;
  }

  private spawnBy(call: Call, file: CodebaseFile): Spawn | undefined {
    const { kind, name, outside, certain } = call;
    const inMacro = kind === "macro" ? certain.flatMap((macro) => this.spawnsIn(macro)) : [];
    if (inMacro.length > 0) {
      const tasks = inMacro.reduce((sum, spawn) => sum + spawn.tasks, 0);
      return { call, tasks, isThread: inMacro.some(({ isThread }) => isThread) };
    }
    const isOutsideMethod = kind === "method" && outside.length > 0;
    const isThread = isOutsideMethod
      ? THREAD_METHOD.test(name) && !sourceOf(file).shared(processSpawnsIn).has(call.start)
      : outside.some((path) => THREAD_PATH.test(path));
    const isPooled = isOutsideMethod ? POOL_METHOD.test(name) : outside.some((path) => POOL_PATH.test(path));
    const isExtra = this.extraPrimitives.some((each) => each === name || outside.includes(each));
    return isThread || isPooled || isExtra ? { call, tasks: name.startsWith("join") ? 2 : 1, isThread } : undefined;
  }

  /** Marks the callers of parallel functions, breadth first so that each chain is a shortest one. */
  private spread(functions: readonly Definition[], isInherent: boolean): void {
    const edges = new Map<Definition, Edge[]>();
    // A call in doubt counts once every function that it could mean is parallel.
    const choices = new Map<readonly Definition[], { lacking: number; edges: Edge[] }>();
    const choicesOf = new Map<Definition, (readonly Definition[])[]>();
    for (const caller of functions.filter((each) => !this.causes.has(each))) {
      for (const call of this.callsFrom(caller)) {
        for (const callee of call.certain) append(edges, callee, { caller, call });
        const [candidates] = call.possible;
        if (!candidates || call.possible.length > 1 || call.outside.length > 0) continue;
        if (choices.get(candidates)?.edges.push({ caller, call })) continue;
        choices.set(candidates, { lacking: candidates.length, edges: [{ caller, call }] });
        for (const candidate of candidates) append(choicesOf, candidate, candidates);
      }
    }
    // A map's iterator also visits what is added on the way.
    for (const callee of this.causes.keys()) {
      const settled = (choicesOf.get(callee) ?? []).flatMap((candidates) => {
        const choice = choices.get(candidates);
        return choice && --choice.lacking === 0 ? choice.edges : [];
      });
      for (const { caller, call } of [...(edges.get(callee) ?? []), ...settled]) {
        if (this.causes.has(caller) || (isInherent && caller.file !== callee.file)) continue;
        this.causes.set(caller, { isInherent, call, callee });
      }
    }
  }
}

/** The offset of the name in each `.spawn()` without arguments, which starts a process and not a thread. */
function processSpawnsIn(file: SourceFile): Set<number> {
  const spawns = file.nodes("method-call").filter((call) => call.name.text === "spawn" && call.arguments.length === 0);
  return new Set(spawns.map(({ name }) => name.start));
}
