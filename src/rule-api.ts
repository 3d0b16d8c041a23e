/** All that a rule may import from `src/`. docs/architecture.md has a guide to writing one. */
export { append } from "./common/append.js";
export { cyclesAmong } from "./common/cycles.js";
export { matchesGlobs } from "./common/globs.js";
export { compareText } from "./common/problem.js";
export { suggestion } from "./common/suggestion.js";
export { listed, nameOf, traitNameOf } from "./engine/wording.js";
export { wordsOf } from "./common/words.js";

export { Catalog } from "./engine/catalog.js";
export {
  FILE_START,
  exemptFilesOption,
  hasFixedName,
  isCrateRoot,
  isProductModule,
  stemOf,
} from "./engine/file-roles.js";
export { SEVERITIES, type Edit, type Fix, type Step } from "./engine/finding.js";
export type { Place } from "./semantic/place.js";
export {
  crateRule,
  fileRule,
  manifestRule,
  type CrateContext,
  type CrateReport,
  type EngineRule,
  type OptionsOf,
  type Report,
  type Rule,
} from "./engine/rule.js";
export { inVerus, siteRule } from "./engine/site-rule.js";
export { teamRule, type TeamRule } from "./engine/team-rule.js";

export { AxiomClassifier } from "./features/axioms/classify.js";
export { axiomsFact } from "./features/axioms/find.js";
export { TIERS } from "./features/axioms/tiers.js";
export { findSites } from "./features/holes/find.js";
export { manifestSites } from "./features/holes/manifest.js";
export { severityOfSite } from "./features/holes/severity.js";
export { quote } from "./features/holes/site.js";
export type { TrustEdge } from "./features/trust/edges.js";
export { sitesFact } from "./features/trust/fact.js";
export { trustGraphOf } from "./features/trust/graph.js";
export { at, type TrustGraph, type TrustNode, type TrustSite } from "./features/trust/model.js";
export { functionsNamed } from "./features/trust/naming.js";
export { chainsFrom } from "./features/trust/search.js";
export { labelOf, sentenceOf } from "./features/trust/wording.js";

export { variablesIn, variablesOf } from "./semantic/bindings.js";
export type { Call } from "./semantic/calls/call.js";
export { Callers, type Caller } from "./semantic/calls/callers.js";
export { callsFact } from "./semantic/calls/fact.js";
export { macrosFact } from "./semantic/macros/uses.js";
export { callGraphOf } from "./semantic/calls/graph.js";
export { containerOf } from "./semantic/calls/members.js";
export type { CargoPackage } from "./semantic/cargo-package.js";
export { cfgKey, cfgOption, cfgsOfAttribute, cfgsOfItem, isOnlyInTests } from "./semantic/cfg.js";
export type { Codebase, CodebaseFile, Fact } from "./semantic/codebase.js";
export { conditionsOf, existTogether } from "./semantic/conditions.js";
export { bareLoopsFact, contractHoldersOf, contractsFact, summaryOf } from "./semantic/contract-facts.js";
export { conditionsIn, hasCheckedBody, hasClause, inheritsContract, isAssumed } from "./semantic/contracts.js";
export { doctestsFact, exampleWordsFact, type UnboundName } from "./semantic/doctests/fact.js";
export { calledName, isFalse, isTrue, lastNameOf } from "./semantic/expressions.js";
export { delegatesAsMethod, delegatesThrough, delegationOf, normalizedBodyOf } from "./semantic/function-bodies.js";
export { isWrittenFunction, shortNameOf } from "./semantic/function-names.js";
export { ghostModeOf, slotsOf, type GhostMode } from "./semantic/ghost-bindings.js";
export { functionsAmong, implsByOwnType, methodTwinsOf, type MethodTwin } from "./semantic/method-twins.js";
export { SHORT_NAME_FACTS, ShortNames, type StandardPath } from "./semantic/imports/short-names.js";
export { isModuleLevel, itemsByModule } from "./semantic/module-items.js";
export { fullPath, isNameInScope, seesTrait } from "./semantic/names/call-site-scope.js";
export { IMPORT_FACTS, namesMentionedIn } from "./semantic/imports/fact.js";
export { PlannedGlobs, exportsOf } from "./semantic/imports/planned-globs.js";
export { macrosTakenFromRoot } from "./semantic/imports/root-glob.js";
export { unusedImportsOf } from "./semantic/imports/unused.js";
export { definitionsOf, type Definition } from "./semantic/names/definitions.js";
export { implsOf, type Impl } from "./semantic/names/impls.js";
export { moduleTreeOf, type Crate } from "./semantic/names/module-tree.js";
export { publicPathsOf } from "./semantic/names/public-paths.js";
export { isFound, onlyDefinition, type Resolution } from "./semantic/names/resolution.js";
export { resolverOf, type Resolver } from "./semantic/names/resolver.js";
export { type Scope } from "./semantic/names/scope.js";
export { targetsOf } from "./semantic/names/targets.js";
export { limitsIn } from "./semantic/parallelism/limits.js";
export { Parallelism } from "./semantic/parallelism/parallelism.js";
export { pathUsesFact, type PathUse } from "./semantic/path-uses.js";
export { quantifiersIn } from "./semantic/quantifiers.js";
export { REFERENCE_FACTS, referencesOf } from "./semantic/references.js";
export { isErased, shippedText } from "./semantic/shipped-code.js";
export { haveSameConditions, needsNoMoreThan, signatureOf } from "./semantic/signatures.js";
export { dialectFact, itemOf, sourceOf } from "./semantic/sources.js";
export { hasMacroAttribute } from "./semantic/std/attributes.js";
export { STANDARD_CRATES } from "./semantic/std/crates.js";
export { isOnlyModule } from "./semantic/std/known-names.js";
export { ECHOING_MACROS, EXPRESSION_MACROS, STANDARD_MACROS } from "./semantic/std/macros.js";
export { PRELUDE_PATHS } from "./semantic/std/prelude.js";
export { STANDARD_CONSTRUCTORS, implementsStandardTrait } from "./semantic/std/traits.js";
export { standardType } from "./semantic/std/types.js";
export { blocksOf } from "./semantic/symbols/blocks.js";
export { crateKindsOf, isProductFile, isTest, isTestOnly } from "./semantic/test-code.js";
export { reachExpansionOf } from "./semantic/test-reach/expansion.js";
export { typeUsesFact } from "./semantic/test-reach/fact.js";
export { Reach, outsideTraitOf } from "./semantic/test-reach/reach.js";
export { TraitConflicts, type TraitConflict } from "./semantic/traits/conflicts.js";
export { codeMacrosFact } from "./semantic/traits/hidden-items.js";
export { traitScopesOf, type GlobbedTrait } from "./semantic/traits/in-scope.js";
export { qualifiersOf, type Necessity, type QualifiedMember } from "./semantic/traits/qualifiers.js";
export { writtenBounds, writtenBoundsFact, type WrittenBound } from "./semantic/types/bounds.js";
export { Constructors, type Certainty, type Construction } from "./semantic/types/constructors.js";
export { definitionKey, headerKey, resolutionKey } from "./semantic/types/identity.js";
export { impliedBoundsOf } from "./semantic/types/implied-bounds.js";
export {
  containsType,
  isByValue,
  readable,
  substitute,
  typeArguments,
  withoutReferences,
} from "./semantic/types/type-refs.js";
export { boundName, importLeavesOf, leavesOf, meaningOf, withoutRawPrefix, writtenTree } from "./semantic/use-trees.js";
export type { ImportLeaf, UseTree, WrittenLeaf, WrittenTree } from "./semantic/use-trees.js";
export { verifierCfgIn, verifierCfgsOfItems } from "./semantic/verifier-cfg.js";

export { hasMeta, type Attribute } from "./syntax/attributes.js";
export {
  commentKind,
  commentsWithin,
  continuesLiteral,
  hasCommentWithin,
  indentAt,
  isInsideItem,
  itemLineStart,
  itemLines,
  itemOpenedBy,
  lineEndOf,
  ownLineStart,
  rangeWithoutAttributes,
  startBelowHeader,
  startOfItems,
  startWithComments,
  surroundingsOf,
  waiverStarts,
  withSpareBlankLine,
  type CommentKind,
} from "./syntax/item-text.js";
export { isIdentifier } from "./syntax/identifiers.js";
export { PROOF_MACROS } from "./syntax/known-macros.js";
export { Lines } from "./syntax/lines.js";
export type { Item } from "./syntax/outline/model.js";
export { qualifiedName } from "./syntax/outline/navigate.js";
export { aroundLongPaths, aroundQualifiers, aroundTypedLets, type PartialIndex } from "./syntax/partial-index.js";
export { ghostRegionOf, macroRegionOf, regionOf } from "./syntax/regions.js";
export { unquoted } from "./syntax/shapes.js";
export { macrosCalledIn, namesIn, stringsIn, superPrefixesIn, unqualifiedNamesIn } from "./syntax/scan.js";
export { countLeading } from "./syntax/sorted.js";
export type { SourceFile } from "./syntax/source-file.js";
export { tagSet } from "./syntax/tags.js";
export type { Range, Span } from "./syntax/tokens.js";
export type { Expression } from "./syntax/tree/expressions.js";
export { isInTypePosition, isSelfParameter, type Node, type NodeOf } from "./syntax/tree/nodes.js";
export { segmentNames } from "./syntax/tree/text.js";
export { type Type } from "./syntax/tree/types.js";
