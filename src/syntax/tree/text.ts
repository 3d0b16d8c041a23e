import type { Path } from "./base.js";

/** Such as `a::b::c`, without a qualifier or generic arguments. After a qualifier, it starts with `::`. */
export function pathText({ qualifier, isGlobal, segments }: Path): string {
  let text = qualifier || isGlobal ? "" : undefined;
  for (const { name } of segments) text = text === undefined ? name : `${text}::${name}`;
  return text ?? "";
}

/** The names in a path, as the resolver takes them: a leading `::` is an empty first name. */
export function segmentNames({ isGlobal, segments }: Path): string[] {
  const names = segments.map(({ name }) => name);
  return isGlobal ? ["", ...names] : names;
}
