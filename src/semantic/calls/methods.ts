/** Remembers, for one family of crates, where each way of calling a method leads on each kind of receiver. */
import type { Dispatcher, Found } from "./dispatch.js";
import type { Traits } from "./traits.js";
import { TypeTable } from "../types/type-table.js";
import type { Type } from "../types/type.js";
import type { Usage } from "./usage.js";

/** What was found on one receiver, for all that differ from it only in their type arguments. */
interface General {
  readonly found: Found;
  readonly isOnReceiver: boolean;
}

interface Answers {
  readonly hasCandidates: boolean;
  /** `null` where the arguments matter. */
  byHead: Map<unknown, General | null> | undefined;
  operatorsByHead: Map<unknown, General | null> | undefined;
}

const noHeads = (): Map<unknown, General | null> => new Map();

export class Methods {
  /** By the id of a usage. */
  private readonly answers: (Answers | undefined)[] = [];
  private readonly exact = new TypeTable(() => new Map<Usage, Found>());
  private readonly exactOperators = new TypeTable(() => new Map<Usage, Found>());

  constructor(
    readonly dispatcher: Dispatcher,
    private readonly traits: Traits,
  ) {}

  /** Whether any function of the family fits. */
  hasCandidates(usage: Usage): boolean {
    return this.answersTo(usage).hasCandidates;
  }

  /** An operator of exec code finds only the methods of traits. */
  find(receiver: Type | undefined, usage: Usage, isOperator: boolean): Found {
    const answers = this.answersTo(usage);
    const byHead = isOperator ? (answers.operatorsByHead ??= noHeads()) : (answers.byHead ??= noHeads());
    const head = this.headOf(receiver);
    const general = byHead.get(head);
    if (general) {
      const { found, isOnReceiver } = general;
      return isOnReceiver ? { callees: found.callees, signature: found.signature, self: receiver } : found;
    }
    const { dispatcher } = this;
    const table = isOperator ? this.exactOperators : this.exact;
    const known = general === null ? table.of(receiver).get(usage) : undefined;
    if (known) return known;
    const readBefore = dispatcher.argumentsRead;
    const found = isOperator ? dispatcher.findInTraits(receiver, usage) : dispatcher.find(receiver, usage);
    const isGeneral = dispatcher.argumentsRead === readBefore;
    byHead.set(head, isGeneral ? { found, isOnReceiver: found.self === receiver } : null);
    if (!isGeneral) table.of(receiver).set(usage, found);
    return found;
  }

  private headOf(type: Type | undefined): unknown {
    switch (type?.kind) {
      case "local":
        return type.definition;
      case "outside":
        return type.name;
      case "generic":
      case "implementor":
        return this.traits.boundsOf(type);
      default:
        return type !== undefined;
    }
  }

  private answersTo(usage: Usage): Answers {
    return (this.answers[usage.id] ??= {
      hasCandidates: this.dispatcher.candidates.hasAny(usage),
      byHead: undefined,
      operatorsByHead: undefined,
    });
  }
}
