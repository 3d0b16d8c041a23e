import { countFile, type CountRequest } from "../../../features/counts/subjects.js";
import { defineSourceTask, type SourceInput } from "../source-task.js";

type CountInput = SourceInput & Pick<CountRequest, "isTrusted">;

export default defineSourceTask("count", (file, request: CountRequest, { isTrusted }: CountInput) =>
  countFile(file, { ...request, isTrusted }),
);
