import { takeHoleInventory } from "../../../features/holes/inventory.js";
import { defineSourceTask } from "../source-task.js";

export default defineSourceTask("holes", (file, _params: undefined) => takeHoleInventory(file));
