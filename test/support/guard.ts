import { expect } from "vitest";
import { changesIn } from "../../src/features/guard/compare.js";
import { Edit } from "../../src/features/guard/edit.js";
import { SourceFile } from "../../src/syntax/source-file.js";

/** The old (1) or new (2) side of a text in which «old¦new» marks what changes. */
export const side = (text, index) => text.replace(/«([^¦»]*)¦([^»]*)»/g, (...match) => match[index]);
const inVerus = (code) => `use vstd::prelude::*;\nverus! {\n${code}\n}\n`;

/** A text that starts with `//` is a whole file; any other goes inside `verus!`. An object is a crate. */
export function changesOf(edit, { allow = [], ...terms } = {}) {
  const texts = Object.entries(typeof edit === "string" ? { "src/lib.rs": edit } : edit);
  const [before, after] = [[], []];
  for (const [path, text] of texts) {
    const whole = text.startsWith("//") ? text : inVerus(text);
    const old = new SourceFile(path, side(whole, 1));
    const now = whole.includes("«") ? new SourceFile(path, side(whole, 2)) : old;
    expect([...old.problems, ...now.problems]).toEqual([]);
    before.push({ path, source: old, cargo: undefined });
    after.push({ path, source: now, cargo: undefined });
  }
  expect(before.some(({ source }, index) => source.text !== after[index].source.text)).toBe(true);
  const changes = changesIn(new Edit({ before, after, context: [] }, terms));
  return changes.filter(({ kind, detail }) => !allow.includes(kind) && !allow.includes(detail));
}

export function kindsOf(edit, terms) {
  return [...new Set(changesOf(edit, terms).map(({ kind }) => kind))].sort();
}
