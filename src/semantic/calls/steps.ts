/**
 * Code reduced to what decides where its calls lead: a list of steps, each of which may take the value of an earlier
 * one as its subject. `self.left.len()` is a `self`, a `field` and a `method`. They cross threads as integers.
 */
import { doubled } from "../../syntax/doubled.js";
import type { Lines } from "../../syntax/lines.js";
import type { Mode } from "../../syntax/outline/model.js";
import type { SourceFile } from "../../syntax/source-file.js";
import type { Tokens } from "../../syntax/tokens.js";
import { firstSegment } from "./paths.js";

export const enum Op {
  self = 0,
  /** `count` is its position. */
  parameter = 1,
  result = 2,
  /** A value of the type that `name` spells. */
  type = 3,
  /** A field in a pattern; `name` is `Path.field`. */
  part = 4,
  /** Adds step `count` to the tuple that is the subject. */
  tuple = 5,
  /** An array of the subject. */
  array = 6,
  /** What a `for` loop takes from the subject. */
  element = 7,
  borrow = 8,
  // The next five may call a function that is not written, and so have a place.
  field = 9,
  deref = 10,
  /** The `?` operator. Step `count` has the type that the function or closure returns. */
  unwrap = 11,
  /** The subject stands where a value of the type of step `count` is expected. */
  coerce = 12,
  /** Gives the field `name` of a struct literal, the subject, the value of step `count`. */
  initialize = 13,
  // The rest are calls. `count` is the number of arguments.
  /** The subject is the first argument, where that can matter. */
  function = 14,
  mention = 15,
  method = 16,
  operator = 17,
  macro = 18,
  broadcast = 19,
}

/** Whether the step's `count` is an earlier step's value. */
export function takesSecondValue(op: Op): boolean {
  return op === Op.tuple || (op >= Op.unwrap && op <= Op.initialize);
}

/** The values that decide a call's type parameters. */
export interface Operands<Each = Value> {
  /** The `Pair<u8>` of `Pair::<u8>::new()`. */
  readonly self: Each;
  /** Of the type that the result must have. */
  readonly expected: Each;
  readonly typeArguments: readonly Each[];
  /** Without the receiver of a method. */
  readonly args: readonly Each[];
}

/** A step's position among its item's steps, a `Builtin`, or `OPAQUE`. */
export type Value = number;
/** A value about which nothing is known. */
export const OPAQUE: Value = -1;
/** Values of built-in types need no step. */
export const enum Builtin {
  number = -2,
  bool = -3,
  str = -4,
  char = -5,
  unit = -6,
  range = -7,
  closure = -8,
}
/** The count of a call whose arguments cannot be counted. */
export const ANY_COUNT = -1;

const enum Slot {
  header = 0,
  subject = 1,
  name = 2,
  count = 3,
  start = 4,
  end = 5,
  line = 6,
  /** An index into the file's operands, or -1. */
  operands = 7,
}
const STEP_SLOTS = 8;

/** The header holds the operation, the context and these. */
export const enum Flag {
  inContract = 0x80,
  inMacroArguments = 0x100,
  /** The same call as an earlier one, in another place. */
  repeats = 0x200,
  /** The same call as an earlier one but for its operands. */
  varies = 0x400,
}
const MOST_STEPS_TO_COMPARE = 24;
const FURTHEST_STEP_TO_COMPARE = 1000;
const OP_MASK = 31;
const CONTEXT_SHIFT = 5;
const CONTEXTS: readonly Mode[] = ["exec", "proof", "spec"];

function opOf(header: number): Op {
  // eslint-disable-next-line @typescript-eslint/no-unsafe-enum-assignment -- only an `Op` is written to these bits
  return header & OP_MASK;
}

function contextId(context: Mode): number {
  if (context === "exec") return 0;
  return context === "proof" ? 1 : 2;
}

export interface FileSteps {
  readonly steps: Int32Array;
  /** The steps of item `i` are those from `bounds[i]` up to `bounds[i + 1]`. */
  readonly bounds: readonly number[];
  /** For each call that has them: self, expected, the two counts, the type arguments and the arguments. */
  readonly operands: Int32Array;
  readonly names: readonly string[];
  /** The first segments of the names that have several. */
  readonly prefixes: readonly string[];
}

export const NO_STEPS: FileSteps = {
  steps: new Int32Array(0),
  operands: new Int32Array(0),
  bounds: [],
  names: [],
  prefixes: [],
};

/** Shared by all writers; each result gets an exact copy. */
let scratch = new Int32Array(STEP_SLOTS * 4096);

export class StepWriter {
  context: Mode = "exec";
  flags = 0;
  private count = 0;
  private readonly bounds = [0];
  private itemStart = 0;
  private readonly operands: number[] = [];
  private readonly names = new Map<string, number>();
  /** The latest step with each name, and for each step the one before it, among which a repeat is looked for. */
  private readonly latestNamed: number[] = [];
  private readonly earlierNamed: number[] = [];

  private readonly tokens: Tokens;
  private readonly lines: Lines;

  constructor(file: SourceFile) {
    this.tokens = file.tokens;
    this.lines = file.lines;
  }

  /** `token` is the step's place. Equal steps have one value, and only calls in exec code are written again. */
  add(op: Op, subject: Value, name: string, count = 0, token = -1, isUnique = false, operands?: Operands): Value {
    const nameId = this.idOf(name);
    let header = op >= Op.field ? op | (contextId(this.context) << CONTEXT_SHIFT) | this.flags : op;
    const packed = operands && pack(operands);
    let known = isUnique ? -1 : this.find(header, subject, count, this.latestNamed[nameId]);
    while (known >= 0 && !this.hasOperands(known, packed)) {
      header |= Flag.varies;
      known = this.find(header, subject, count, this.earlierNamed[known]);
    }
    if (known >= 0 && (op < Op.function || this.context !== "exec")) return known - this.itemStart;
    const at = this.count * STEP_SLOTS;
    if (at === scratch.length) scratch = doubled(scratch);
    const steps = scratch;
    steps[at + Slot.header] = known < 0 ? header : header | Flag.repeats;
    steps[at + Slot.subject] = subject;
    steps[at + Slot.name] = nameId;
    steps[at + Slot.count] = count;
    steps[at + Slot.operands] = packed ? this.operands.length : -1;
    for (const value of packed ?? []) this.operands.push(value);
    const { tokens, lines } = this;
    const start = tokens.start(token);
    steps[at + Slot.start] = start;
    steps[at + Slot.end] = tokens.end(token);
    steps[at + Slot.line] = token < 0 ? 0 : lines.lineOf(start);
    this.earlierNamed.push(this.latestNamed[nameId] ?? -1);
    const written = this.count++;
    if (known >= 0) return known - this.itemStart;
    this.latestNamed[nameId] = written;
    return written - this.itemStart;
  }

  endItem(): void {
    this.bounds.push((this.itemStart = this.count));
  }

  finish(): FileSteps {
    const steps = scratch.slice(0, this.count * STEP_SLOTS);
    const names = [...this.names.keys()];
    const prefixes = new Set(names.filter((name) => name.includes("::")).map(firstSegment));
    return { steps, operands: Int32Array.from(this.operands), bounds: this.bounds, names, prefixes: [...prefixes] };
  }

  private idOf(name: string): number {
    let id = this.names.get(name);
    if (id === undefined) {
      this.names.set(name, (id = this.names.size));
      this.latestNamed.push(-1);
    }
    return id;
  }

  /** Searches back from a step. The search is short, since a step that it misses is merely written again. */
  private find(header: number, subject: Value, count: number, from = -1): number {
    const steps = scratch;
    const floor = Math.max(this.itemStart, this.count - FURTHEST_STEP_TO_COMPARE);
    for (let step = from, tries = 0; step >= floor && tries < MOST_STEPS_TO_COMPARE; tries++) {
      const at = step * STEP_SLOTS;
      const isSameKind = ((steps[at + Slot.header] ?? 0) | Flag.varies) === (header | Flag.varies);
      if (isSameKind && steps[at + Slot.subject] === subject && steps[at + Slot.count] === count) return step;
      step = this.earlierNamed[step] ?? -1;
    }
    return -1;
  }

  private hasOperands(step: number, packed: readonly number[] | undefined): boolean {
    const start = scratch[step * STEP_SLOTS + Slot.operands] ?? -1;
    return packed ? start >= 0 && packed.every((value, index) => this.operands[start + index] === value) : start < 0;
  }
}

function pack({ self, expected, typeArguments, args }: Operands): number[] | undefined {
  const saysNothing = self === OPAQUE && expected === OPAQUE && typeArguments.length === 0;
  if (saysNothing && args.every((value) => value === OPAQUE)) return undefined;
  return [self, expected, typeArguments.length, args.length, ...typeArguments, ...args];
}

/** Reads one item's steps. */
export class StepCursor {
  readonly length: number;
  op: Op = Op.self;
  subject: Value = OPAQUE;
  /** Its index among the file's names. */
  nameId = 0;
  count = 0;
  private header = 0;
  private at = 0;
  private readonly first: number;

  constructor(
    private readonly file: FileSteps,
    item: number,
  ) {
    this.first = file.bounds[item] ?? 0;
    this.length = (file.bounds[item + 1] ?? this.first) - this.first;
  }

  moveTo(position: Value): void {
    const { steps } = this.file;
    const at = (this.at = (this.first + position) * STEP_SLOTS);
    this.header = steps[at + Slot.header] ?? 0;
    this.op = opOf(this.header);
    this.subject = steps[at + Slot.subject] ?? OPAQUE;
    this.nameId = steps[at + Slot.name] ?? 0;
    this.count = steps[at + Slot.count] ?? 0;
  }

  get name(): string {
    return this.file.names[this.nameId] ?? "";
  }

  has(flag: number): boolean {
    return (this.header & flag) !== 0;
  }

  get context(): Mode {
    return CONTEXTS[(this.header >> CONTEXT_SHIFT) & 3] ?? "exec";
  }

  get operands(): Operands | undefined {
    const start = this.slot(Slot.operands);
    if (start < 0) return undefined;
    const { operands } = this.file;
    const read = (from: number, count = 0): Value[] => {
      const values: Value[] = [];
      for (let index = from; index < from + count; index++) values.push(operands[index] ?? OPAQUE);
      return values;
    };
    const typeArguments = read(start + 4, operands[start + 2]);
    const args = read(start + 4 + typeArguments.length, operands[start + 3]);
    return { self: operands[start] ?? OPAQUE, expected: operands[start + 1] ?? OPAQUE, typeArguments, args };
  }

  get start(): number {
    return this.slot(Slot.start);
  }

  get end(): number {
    return this.slot(Slot.end);
  }

  get line(): number {
    return this.slot(Slot.line);
  }

  private slot(offset: number): number {
    return this.file.steps[this.at + offset] ?? 0;
  }
}
