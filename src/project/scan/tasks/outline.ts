import { outlineEntries } from "../../../features/outline/entries.js";
import { defineSourceTask } from "../source-task.js";

export default defineSourceTask("outline", (file, _params: undefined) => outlineEntries(file));
