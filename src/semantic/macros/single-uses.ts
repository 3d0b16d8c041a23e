/** Questions about one use of a macro in the written text. The files need only their texts and symbols. */
import { Memo } from "../../common/memo.js";
import { namesIn } from "../../syntax/scan.js";
import { PLAIN_DIALECT, type Dialect } from "../../syntax/source-file.js";
import type { Codebase, CodebaseFile } from "../codebase.js";
import { boundName, importLeavesOf } from "../use-trees.js";
import { ExpandedFile } from "./expanded-file.js";
import { ExpansionFailure } from "./limits.js";
import { wholeOf } from "./passage.js";
import { UseExpander } from "./use-expander.js";
import { macrosFact, scanMacros, useAt } from "./uses.js";

export interface UseNames {
  /** Those that it declares or imports in the scope where it stands. */
  readonly defined: ReadonlySet<string>;
  /** Whether it also puts a glob import there. */
  readonly importsGlob: boolean;
  /** Every name in its expansion, pasted ones included. */
  readonly mentioned: ReadonlySet<string>;
  /** The paths of the macros that its expansion still uses. They may define or mention more. */
  readonly outsideMacros: readonly (readonly string[])[];
}

/** Use through `codebase.shared(singleUsesOf)`. */
export function singleUsesOf(codebase: Codebase): SingleUses {
  return new SingleUses(codebase);
}

export class SingleUses {
  private readonly expander: UseExpander;
  private readonly expansions = new Memo<CodebaseFile, number, ExpandedFile | undefined>();
  private readonly names = new Memo<CodebaseFile, number, UseNames | undefined>();

  constructor(private readonly codebase: Codebase) {
    this.expander = new UseExpander(codebase);
  }

  /** `offset` is that of the macro's name. None for an outside macro, and for a use that fails to expand. */
  expansionOf(file: CodebaseFile, offset: number): ExpandedFile | undefined {
    return this.expansions.of(file, offset, () => {
      const { tokens } = this.expander.passageOf(file);
      const outcome = this.expander.expand(file, useAt(tokens, tokens.indexAt(offset)));
      if (!outcome || outcome instanceof ExpansionFailure) return undefined;
      return new ExpandedFile(outcome.passage, this.dialectOf(file));
    });
  }

  /** None in the same cases, and the use may then define or mention any name. */
  namesOf(file: CodebaseFile, offset: number): UseNames | undefined {
    return this.names.of(file, offset, () => {
      const expansion = this.expansionOf(file, offset);
      return expansion && namesOfExpansion(expansion);
    });
  }

  private dialectOf(file: CodebaseFile): Dialect {
    return macrosFact.name in file.facts ? this.codebase.fact(macrosFact, file).dialect : PLAIN_DIALECT;
  }
}

function namesOfExpansion(file: ExpandedFile): UseNames {
  const defined = new Set<string>();
  let importsGlob = false;
  const items = [...file.outline.roots];
  for (const item of items) {
    if (item.kind === "extern-block" || item.kind === "macro-call") {
      for (const child of item.children) items.push(child);
    } else if (item.kind === "use" || item.kind === "extern-crate") {
      for (const leaf of importLeavesOf(file, item)) {
        defined.add(boundName(leaf) ?? "");
        importsGlob ||= leaf.form === "glob";
      }
    } else if (item.kind !== "impl" && item.kind !== "assume-specification") {
      defined.add(item.name);
    }
  }
  defined.delete("");
  const outsideMacros = scanMacros(file.tokens).uses.map(({ path }) => path);
  return { defined, importsGlob, mentioned: namesIn(file, wholeOf(file.passage)), outsideMacros };
}
