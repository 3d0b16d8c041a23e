/** Decides each axiom's tier, following the names that it mentions to their definitions. */
import type { Codebase, CodebaseFile } from "../../semantic/codebase.js";
import type { Definition } from "../../semantic/names/definitions.js";
import { resolverOf } from "../../semantic/names/resolver.js";
import { typesIn } from "../../semantic/types/type-refs.js";
import { axiomsFact, type AxiomRecord } from "./find.js";
import { mentionsIn, type Mention, type Name } from "./mentions.js";
import { NEUTRAL_TYPES, tierOfName, type Tier } from "./tiers.js";

/** The options of the rule `verus-axiom-purity`. */
export interface TierOverrides {
  /** By an axiom's name, or by the end of its path. */
  readonly tiers: Readonly<Record<string, Tier>>;
  /** By the name of a type or function. */
  readonly names: Readonly<Record<string, Tier>>;
}

export const NO_OVERRIDES: TierOverrides = { tiers: {}, names: {} };

export interface Axiom extends Omit<AxiomRecord, "mentions"> {
  readonly path: string;
  readonly tier: Tier;
  readonly reason: string;
}

/** A type in no tier is `foreign`: an axiom about it is not just about numbers, whatever numbers it has. */
type Evidence = { readonly tier: Tier | "foreign"; readonly subject: string; readonly through?: string };

interface Place {
  readonly file: CodebaseFile;
  readonly offset: number;
}

const PRECEDENCE = ["machine", "set", "foreign", "numeric"] as const;
/** How many aliases, signatures and fields are followed from one mention. */
const MAX_STEPS = 3;

function strongest(found: readonly (Evidence | undefined)[]): Evidence | undefined {
  for (const tier of PRECEDENCE) {
    const ofTier = found.filter((evidence) => evidence?.tier === tier);
    if (ofTier.length > 0) return ofTier.find((evidence) => evidence?.through === undefined) ?? ofTier[0];
  }
  return undefined;
}

/** The codebase needs `symbolsFact` and `axiomsFact`. */
export class AxiomClassifier {
  private readonly names: ReadonlyMap<string, Tier>;
  private readonly tiers: ReadonlyMap<string, Tier>;
  private readonly followed = Array.from({ length: MAX_STEPS }, () => new Map<Definition, Evidence | undefined>());

  constructor(
    private readonly codebase: Codebase,
    { names, tiers }: TierOverrides = NO_OVERRIDES,
  ) {
    this.names = new Map(Object.entries(names));
    this.tiers = new Map(Object.entries(tiers));
  }

  axiomsIn(file: CodebaseFile): Axiom[] {
    if (!(axiomsFact.name in file.facts)) return [];
    return this.codebase.fact(axiomsFact, file).map(({ mentions, ...record }) => {
      const place = { file, offset: record.start };
      const verdict = this.configured(file, record.itemIndex) ?? verdictOf(this.weigh(mentions, place, 0));
      return { ...record, path: file.path, ...verdict };
    });
  }

  /** The longest key that ends the axiom's path wins. */
  private configured(file: CodebaseFile, index: number): Pick<Axiom, "tier" | "reason"> | undefined {
    if (this.tiers.size === 0) return undefined;
    const resolver = this.codebase.shared(resolverOf);
    const definition = resolver.definitions.in(file)[index];
    const segments = definition ? resolver.fullName(definition).split("::") : [];
    const keys = [["crate", ...segments.slice(1)], ...segments.map((_, from) => segments.slice(from))];
    const tier = keys.map((key) => this.tiers.get(key.join("::"))).find((each) => each !== undefined);
    return tier && { tier, reason: "is given this tier in the configuration" };
  }

  private weigh(mentions: readonly Mention[], place: Place, steps: number): Evidence | undefined {
    return strongest(
      mentions.map((mention) =>
        "tier" in mention
          ? { tier: mention.tier, subject: mention.description }
          : this.weighName(mention, place, steps),
      ),
    );
  }

  private weighName(name: Name, { file, offset }: Place, steps: number): Evidence | undefined {
    const { path, role } = name;
    const known = this.lookUp(name);
    if (known || role === "macro" || NEUTRAL_TYPES.has(path[0] ?? "")) return known;
    const written = path.join("::");
    const resolver = this.codebase.shared(resolverOf);
    const { definitions, externalPaths, status } = resolver.resolve(
      file,
      offset,
      path,
      role === "type" ? role : "value",
    );
    const inner = strongest([
      ...(status === "external" ? externalPaths : []).map((target) => this.lookUp({ path: target, role })),
      ...definitions.map((definition) => this.follow(definition, steps)),
    ]);
    if (inner) return inner.subject === `\`${written}\`` ? inner : { ...inner, through: written };
    const isAlias = definitions.some(({ symbol }) => symbol.kind === "type" && symbol.type);
    return role === "type" && !isAlias ? { tier: "foreign", subject: `\`${written}\`` } : undefined;
  }

  /** By the configuration and the vocabulary alone. */
  private lookUp({ path, role }: Name): Evidence | undefined {
    const evidenceOf = (segment: string, tier: Tier | undefined): Evidence | undefined =>
      tier && { tier, subject: `\`${segment}${role === "macro" ? "!" : ""}\`` };
    const configured = strongest(path.map((segment) => evidenceOf(segment, this.names.get(segment))));
    const byName = path.map((segment, at) =>
      evidenceOf(segment, tierOfName(segment, at === path.length - 1 ? role : "type")),
    );
    // `crate::math::Matrix` is the project's own, and says nothing by its module's name.
    const modules = ["std", "core", "alloc", "vstd"].includes(path[0] ?? "") ? path.slice(1, -1) : [];
    const byModule = modules.map((segment) => evidenceOf(path.join("::"), tierOfName(segment, "module")));
    return configured ?? strongest(byName) ?? strongest(byModule);
  }

  /**
   * An uninterpreted function has no meaning but that of the module that declares it. Those of vstd's `std_specs`
   * stand for what the standard library does, even where they take only a `Map` or a `Seq`.
   */
  private machineModel({ file, symbol }: Definition): Evidence | undefined {
    if (symbol.kind !== "fn" || !symbol.modifiers?.includes("uninterp")) return undefined;
    const modules = this.codebase.shared(resolverOf).tree.modulesOf(file)[0]?.path.slice(1) ?? [];
    const module = modules.find((name) => tierOfName(name, "module") === "machine");
    if (module === undefined) return undefined;
    return { tier: "machine", subject: `an uninterpreted function of \`${module}\`` };
  }

  /** What an alias stands for, a function takes and gives, or a struct holds. */
  private follow(definition: Definition, steps: number): Evidence | undefined {
    const memory = this.followed[steps];
    if (!memory || memory.has(definition)) return memory?.get(definition);
    const { kind, name, nameStart, type, params = [], fields = [] } = definition.symbol;
    const types = [...params, ...fields].map((slot) => slot.type).concat(type ?? []);
    const mentions = types.flatMap(({ text }) => typesIn(text)).flatMap(mentionsIn);
    const isData = kind === "struct" || kind === "enum" || kind === "union" || kind === "trait";
    const held = this.weigh(mentions, { file: definition.file, offset: nameStart }, steps + 1);
    // A type that holds a `Vec` rests on the machine, but one that holds a `Map` is no part of set theory.
    const evidence =
      this.lookUp({ path: [name], role: kind === "fn" ? "function" : "type" }) ??
      this.machineModel(definition) ??
      (isData && held?.tier !== "machine" ? { tier: "foreign", subject: `\`${name}\`` } : held);
    memory.set(definition, evidence);
    return evidence;
  }
}

function verdictOf(evidence: Evidence | undefined): Pick<Axiom, "tier" | "reason"> {
  if (!evidence) return { tier: "machine", reason: "mentions nothing that belongs to a tier" };
  const { tier, subject, through } = evidence;
  const reason = `mentions ${subject}${through === undefined ? "" : ` through \`${through}\``}`;
  return tier === "foreign" ? { tier: "machine", reason: `${reason}, which belongs to no tier` } : { tier, reason };
}
