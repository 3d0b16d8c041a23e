/** The predicates of `#[cfg]`. None is ever evaluated: the questions here hold for every build. */
import type { Attribute } from "../syntax/attributes.js";
import type { Item } from "../syntax/outline/model.js";
import { splitAtCommas } from "../syntax/shapes.js";
import type { SourceFile } from "../syntax/source-file.js";
import type { Span, Tokens } from "../syntax/tokens.js";

export interface Cfg {
  /** In canonical layout, so equal for equal predicates. */
  readonly text: string;
  /** An `option` is a name, with or without a value. */
  readonly operator: "all" | "any" | "not" | "option";
  readonly operands: readonly Cfg[];
}

export function cfgOption(text: string): Cfg {
  return { text, operator: "option", operands: [] };
}

function combined(operator: Cfg["operator"], operands: readonly Cfg[]): Cfg {
  return { text: `${operator}(${operands.map(({ text }) => text).join()})`, operator, operands };
}

export function parseCfg(tokens: Tokens, span: Span): Cfg {
  const { first } = span;
  const operator = tokens.name(first);
  const isCombination =
    (operator === "all" || operator === "any" || operator === "not") && tokens.tag(first + 1) === "(";
  if (!isCombination)
    return cfgOption(tokens.canonical(tokens.tag(span.last) === "," ? { first, last: span.last - 1 } : span));
  const operands = splitAtCommas(tokens, tokens.inside(first + 1), "expressions");
  return combined(
    operator,
    operands.map((operand) => parseCfg(tokens, operand)),
  );
}

/** The predicates that these attributes demand. A `cfg` inside a `cfg_attr` holds also where that does not apply. */
export function cfgsIn(tokens: Tokens, attributes: readonly Attribute[]): Cfg[] {
  return attributes
    .flatMap(({ metas }) => metas)
    .filter(({ name, args }) => name === "cfg" && args >= 0)
    .map(({ args, conditions }) => {
      const predicate = parseCfg(tokens, tokens.inside(args));
      const unless = conditions.map((condition) => combined("not", [parseCfg(tokens, condition)]));
      return unless.length === 0 ? predicate : combined("any", [...unless, predicate]);
    });
}

export function cfgsOfAttribute({ tokens }: SourceFile, attribute: Attribute): Cfg[] {
  return cfgsIn(tokens, [attribute]);
}

export function cfgsOfItem({ tokens }: SourceFile, item: Item): Cfg[] {
  return itemCfg(tokens, item);
}

/** The predicates on an item and on the wrappers between it and its parent. */
export function itemCfg(tokens: Tokens, item: Item): Cfg[] {
  const attributes = [...item.attributes];
  for (let wrapper = item.wrapper; wrapper; wrapper = wrapper.outer) attributes.push(...wrapper.attributes);
  return cfgsIn(tokens, attributes);
}

/** The predicate's value where these options are all set or all unset, if no other option matters then. */
export function valueGiven(cfg: Cfg, options: readonly string[], isSet: boolean): boolean | undefined {
  if (cfg.text === "true" || cfg.text === "false") return cfg.text === "true";
  if (cfg.operator === "option") return options.includes(cfg.text) ? isSet : undefined;
  const values = cfg.operands.map((operand) => valueGiven(operand, options, isSet));
  if (cfg.operator === "not") return values[0] === undefined ? undefined : !values[0];
  const decisive = cfg.operator === "any";
  if (values.includes(decisive)) return decisive;
  return values.includes(undefined) ? undefined : !decisive;
}

/** Whether code under these predicates exists only in a test build. */
export function isOnlyInTests(predicates: readonly Cfg[]): boolean {
  return predicates.some(
    (cfg) => valueGiven(cfg, ["test"], false) === false && valueGiven(cfg, ["test"], true) !== false,
  );
}

/** Whether code under these predicates is left out whenever the option is set. */
export function isAbsentWith(predicates: readonly Cfg[], option: string): boolean {
  return predicates.some((cfg) => valueGiven(cfg, [option], true) === false);
}

/** The first of these options that the predicate depends on, and whether it stands under an odd number of `not`s. */
export function findOption(
  cfg: Cfg,
  options: readonly string[],
  isNegated = false,
): { name: string; isNegated: boolean } | undefined {
  if (cfg.operator === "option") return options.includes(cfg.text) ? { name: cfg.text, isNegated } : undefined;
  for (const operand of cfg.operands) {
    const found = findOption(operand, options, isNegated !== (cfg.operator === "not"));
    if (found) return found;
  }
  return undefined;
}

/** Equal for two lists that have the same predicates, in any order. */
export function cfgKey(predicates: readonly Cfg[]): string {
  return [...new Set(predicates.map(({ text }) => text))].sort().join("\n");
}
