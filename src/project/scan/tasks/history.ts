import { tallyFile } from "../../../features/history/tally.js";
import { defineSourceTask } from "../source-task.js";

export default defineSourceTask("history", (file, _params: undefined) => tallyFile(file));
