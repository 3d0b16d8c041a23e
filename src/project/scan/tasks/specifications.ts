import { specificationsIn } from "../../../features/stdlib/specifications.js";
import { defineSourceTask } from "../source-task.js";

export default defineSourceTask("specifications", (file, _params: undefined) => specificationsIn(file));
