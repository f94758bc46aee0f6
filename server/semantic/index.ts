// All that other layers may use of this one.
export { likeliest, type Answer } from './answer';
export {
  type Callable,
  type DSymbol,
  type DType,
  type Meaning,
  type Scope,
  type SymbolId,
  type TypeOfKind,
} from './model';
export { resolvedFile } from './pass/kept-files';
export { ResolvedFile, type ResolvedInTree, type ResolvedName } from './pass/resolved-file';
export { StepBudget } from './pass/step-budget';
export { targetOf, toTargets, type Target } from './pass/targets';
export { Resolver } from './resolver';
export { linkageAt, mentionsForeignClasses } from './scopes/linkage';

// Scopes, and what one name refers to.
export { blindSpotOfHolder, blindSpotOfScope, isClosed } from './lookup/blind-spots';
export { clashesWith } from './lookup/clashes';
export { importedThrough, isAccessible } from './lookup/exports';
export { inheritedImplementationsIn, isInterface, isVirtual, overriddenBy } from './lookup/inheritance';
export { entriesIn, lookUp, lookUpFree, scopesAround } from './lookup/lookup';
export { basesOf, ownMembers, typeOfScope, typesBehind } from './lookup/members';
export { methodsOf, qualifierOfMethod, takesPlaceOf, type ClassType, type Method } from './lookup/methods';
export { namedBy, templatesNamedBy } from './lookup/names';
export { pathsOfWord, shortened } from './lookup/occurrences';
export { isSameId, resolveIn, resolvePath, symbolOfType, type Resolution } from './lookup/resolve';
export { inactiveBranches } from './scopes/inactive-branches';
export { scopeMixedInBy } from './scopes/mixins';
export {
  bodyScope,
  enclosing,
  isTemplated,
  outermost,
  ownerOfScope,
  scopeAlong,
  scopeAt,
  scopeOfPath,
  templateScope,
} from './scopes/scopes';

// Instances of templates.
export { meaningsThroughInstances, resolveThroughInstances } from './instances/agreement';
export { Instances } from './instances/instances';
export { hasInstances, isCompiledRepeatedly, type Placement } from './instances/places';

// String mixins.
export { mixinTextOf } from './ctfe/mixin-text';
export { placeToShow } from './mixins/declaration-place';
export { quotedCodeAt, type QuotedCode } from './mixins/quoted-code';
export { stringLambdaCodeAt } from './mixins/string-lambda-code';
export { mixinsAt, mixinsFrom, mixinsIn, type MixinSite } from './mixins/sites';
export { constantOf, valueOfSymbol } from './ctfe/constants';
export { PLACEHOLDER } from './ctfe/guesses';
export { likelyMixinsOf } from './mixins/likely-mixins';
export {
  Expansion,
  fileOf,
  idOf,
  isStringMixin,
  keywordOf,
  placeOf,
  type Place,
  type StringMixin,
} from './mixins/expansion';

// Lists of names.
export { followImport, listExports, listOwnExports, listReexports } from './lookup/export-listings';
export { indexImports, listQualifyingModules, listVisibleNames, type VisibleName } from './lookup/listings';
export {
  listInitializerFields,
  listMembers,
  listModuleMembers,
  listParts,
  listProperties,
} from './lookup/member-listings';
export { expectationsAt, type Expectation } from './lookup/expectation';
export { matchReceiver } from './lookup/receivers';

// Types, calls and templates.
export { evaluate, evaluateArguments, typeOfMeaning, valueOf, writtenType } from './expressions/evaluate';
export { meaningOfSymbol } from './expressions/meanings';
export { calleeOf, constructorsOf, overloadsOf, rankMember } from './overloads/calls';
export { fieldsOf } from './overloads/named-arguments';
export { contenders, type Match } from './overloads/overloads';
export { elementOfRange } from './phobos/standard-traits';
export { argumentsOfInstance, instanceOf } from './templates/deduction';
export { matchTemplate, rankTemplates } from './templates/templates';
export { MatchLevel, matchLevelOf } from './types/conversions';
export { propertyOf } from './types/properties';
export { shownTypeText, typeText } from './types/type-text';
export { isClass, isFullyKnown, meaningOfType } from './types/types';

// Names that the compiler will not find.
export { absentNames, presenceOf, type AbsentName } from './pass/absent-names';
export { offsetAfter, type BodyEdit } from './pass/body-edit';
export { isCompiled, isInstantiated, needsInstance, type CompiledParts } from './pass/compiled-code';
export { Dependencies } from './pass/dependencies';
export { mayComeFromOtherBuild, mayHaveOtherType } from './pass/doubts';
export { similarNames } from './pass/similar-names';
export { undefinedNameAt, undefinedNameIn, type UndefinedName } from './pass/undefined-name';
