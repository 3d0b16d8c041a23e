/** Past these a file is refused rather than read slowly or in part. All lie far above real use. */
export const MAX_FILE_BYTES = 32 * 1024 * 1024;
export const MAX_NESTING_DEPTH = 500;
export const TREE_BUDGET_MS = 20_000;
/** A rough allowance. `holes` takes less, and a file that is nearly all findings several times more. */
export const HEAP_BYTES_PER_TOKEN = 100;
