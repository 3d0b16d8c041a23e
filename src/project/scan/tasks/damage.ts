import type { Edit } from "../../../engine/finding.js";
import { damageOf } from "../../../engine/fixing/damage.js";
import { defineSourceTask, type SourceInput } from "../source-task.js";

export interface DamageInput extends SourceInput {
  readonly edits: readonly Edit[];
}

export default defineSourceTask("damage", (file, _params: undefined, { edits }: DamageInput) => damageOf(file, edits));
