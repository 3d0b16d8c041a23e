import commentPlacement from "./comment-placement.js";
import implOrder from "./impl-order.js";
import moduleEncapsulation from "./module-encapsulation.js";
import pubMod from "./pub-mod.js";
import traitDefinitionOrder from "./trait-definition-order.js";

export default [implOrder, traitDefinitionOrder, pubMod, moduleEncapsulation, commentPlacement];
