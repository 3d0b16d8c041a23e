import { APAS } from "./apas.js";
import type { Preset } from "./preset.js";

export type { Preset };

export const PRESETS: readonly Preset[] = [APAS];
