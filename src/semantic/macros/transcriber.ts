/** Applies a macro once: finds the first rule that matches, and fills in its template. */
import { UNSEALED_KINDS, type Fragment } from "./fragments.js";
import { ExpansionFailure, type Budget } from "./limits.js";
import { match, type Binding, type Bindings } from "./matcher.js";
import { PassageBuilder, type Application, type Excerpt, type Passage } from "./passage.js";
import type { Macro, TemplatePart } from "./rules.js";

/** `crateName` is what `$crate` becomes. None if no rule matches. */
export function applyMacro(
  macro: Macro,
  application: Application,
  args: Excerpt,
  crateName: string,
  budget: Budget,
): Passage | undefined {
  for (const { matcher, template } of macro.rules) {
    const bindings = match(matcher, args, budget);
    if (!bindings) continue;
    const transcriber = new Transcriber(macro.passage, args.passage, application, bindings, crateName, budget);
    transcriber.add(template);
    return transcriber.output.finish();
  }
  return undefined;
}

class Transcriber {
  readonly output: PassageBuilder;
  /** The current round of each repetition, outermost first. */
  private readonly rounds: number[] = [];

  constructor(
    private readonly definition: Passage,
    private readonly args: Passage,
    private readonly application: Application,
    private readonly bindings: Bindings,
    private readonly crateName: string,
    private readonly budget: Budget,
  ) {
    this.output = new PassageBuilder(application.passage.path, budget);
  }

  add(parts: readonly TemplatePart[]): void {
    const { output, definition, application } = this;
    this.budget.spend(parts.length);
    for (const part of parts) {
      if (part.is === "repetition") {
        this.repeat(part);
        continue;
      }
      const binding = part.is === "variable" ? this.current(part.name) : undefined;
      if (Array.isArray(binding)) throw new ExpansionFailure("a template uses a repeated variable outside `$( … )`");
      if (binding) this.substitute(binding);
      else if (part.is === "variable" && part.name === "crate") output.write(this.crateName, application);
      // An unbound `$name` belongs to a macro that this one defines.
      else output.copy(definition, part, application);
    }
  }

  private repeat({ parts, separator, names }: TemplatePart & { is: "repetition" }): void {
    this.budget.spend(names.length);
    const lists = names.map((name) => this.current(name)).filter((binding) => Array.isArray(binding));
    const count = lists[0]?.length;
    if (count === undefined || lists.some(({ length }) => length !== count))
      throw new ExpansionFailure("the variables in a `$( … )` do not repeat equally often");
    for (let round = 0; round < count; round++) {
      if (round > 0) this.output.copy(this.definition, separator, this.application);
      this.rounds.push(round);
      this.add(parts);
      this.rounds.pop();
    }
  }

  private current(name: string): Binding | undefined {
    let binding = this.bindings.get(name);
    for (const round of this.rounds) if (Array.isArray(binding)) binding = binding[round];
    return binding;
  }

  private substitute(fragment: Fragment): void {
    const { output, application } = this;
    const fill = (): void => {
      if (fragment.needsParentheses) output.write("(", application);
      output.copy(this.args, fragment);
      if (fragment.needsParentheses) output.write(")", application);
    };
    if (UNSEALED_KINDS.has(fragment.kind)) fill();
    else output.seal(fragment.kind, fill);
  }
}
