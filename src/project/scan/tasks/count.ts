import { countFile, type CountRequest } from "../../../features/counts/subjects.js";
import { defineSourceTask } from "../source-task.js";

export default defineSourceTask("count", (file, request: CountRequest) => countFile(file, request));
