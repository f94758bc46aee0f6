// All that other layers may use of this one.
export { evaluate, evaluateArguments, typeOfMeaning, valueOf } from './expressions/evaluate';
export { hasMember } from './expressions/is-expressions';
export { meaningOfSymbol } from './expressions/meanings';
export { allows, importedThrough, isAccessible, visitExporters } from './lookup/exports';
export { indexImports, listQualifyingModules, listVisibleNames, type VisibleName } from './lookup/listings';
export { followImport, listExports, listOwnExports, listReexports } from './lookup/export-listings';
export { listInitializerFields, listMembers, listModuleMembers, listProperties } from './lookup/member-listings';
export { matchReceiver } from './lookup/receivers';
export {
  declaredOrMixedIn,
  entriesIn,
  importsOf,
  lookUp,
  lookUpFree,
  scopesAround,
  scopesOpenedBy,
} from './lookup/lookup';
export { isMember, ownMembers, scopesOfMembers, typeOfScope, typesBehind } from './lookup/members';
export { namedBy, templatesNamedBy } from './lookup/names';
export { pathsOfWord, shortened } from './lookup/occurrences';
export { idOf, isSameId, resolveIn, resolvePath, symbolOfType, type Resolution } from './lookup/resolve';
export {
  type Callable,
  type DSymbol,
  type DType,
  type Meaning,
  type Scope,
  type SymbolId,
  type TypeOfKind,
} from './model';
export { calleeOf, overloadsOf } from './overloads/calls';
export { fieldsOf, initializedType } from './overloads/named-arguments';
export { contenders, type Match } from './overloads/overloads';
export { Resolver } from './resolver';
export { truthOfVersions } from './scopes/conditions';
export { meaningOfMixin } from './scopes/mixins';
export {
  bodyScope,
  enclosing,
  moduleScopeFor,
  outermost,
  isTemplated,
  scopeAlong,
  scopeAt,
  scopeOfPath,
  templateScope,
} from './scopes/scopes';
export { matchTemplate, rankTemplates } from './templates/templates';
export { Fit } from './types/conversions';
export { propertyNamesOf, propertyOf } from './types/properties';
export { typeText } from './types/type-text';
export { basic, isArray, isCharacter, isClass, isFloating } from './types/types';
export { likeliest, type Answer } from './answer';
export { blindSpotOfHolder, isClosed } from './lookup/blind-spots';
export { clashesWith } from './lookup/clashes';
export { inheritedImplementationsIn, overriddenBy } from './lookup/inheritance';
export { resolvedFile } from './pass/kept-files';
export { ResolvedFile, type ResolvedInTree, type ResolvedName } from './pass/resolved-file';
export { targetOf, toTargets, type Target } from './pass/targets';
export { laterIterations } from './scopes/iterations';
