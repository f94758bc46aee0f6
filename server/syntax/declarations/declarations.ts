// What each scope declares, as far as syntax alone tells. A table hangs on its node, and is dropped with the tree.
import { nestedIn, type Condition, type Specification } from '../../conditions/condition';
import { detach } from '../scan/statements';
import type * as tree from '../tree/nodes';
import { walk } from '../tree/traversal';

export type DeclaringNode =
  | tree.Module
  | tree.ImportedModule
  | tree.ImportBinding
  | tree.Variable
  | tree.FunctionDeclaration
  | tree.Parameter
  | tree.TemplateParameter
  | tree.Aggregate
  | tree.Enum
  | tree.EnumMember
  | tree.Template
  | tree.TemplateMixin
  | tree.Alias
  | tree.Label;

/** A templated declaration has two scopes: one for its template parameters, and inside that one for the rest. */
export type ScopeRole = 'template' | 'body';

export interface Declarations {
  readonly names: Map<string, Entry[]>;
  /** The imports that make all names of a module visible. */
  readonly imports: UnderCondition<tree.ImportedModule & { readonly modifiers: tree.Modifiers }>[];
  readonly mixins: InLoops<tree.TemplateMixin>[];
  readonly stringMixins: InLoops<tree.CompileTimeCall>[];
  readonly aliasThis: UnderCondition<tree.AliasThis>[];
  readonly specifications: Specification[];
  readonly aliasAssignments: InLoops<tree.AliasAssignment>[];
  readonly staticAsserts: InLoops<tree.CompileTimeCall>[];
}

export interface UnderCondition<Node> {
  readonly node: Node;
  readonly condition: TreeCondition | undefined;
}

export interface InLoops<Node> extends UnderCondition<Node> {
  /** The `static foreach` loops around it, outermost first. */
  readonly loops: readonly tree.StaticForeach[];
}

export interface Entry extends InLoops<DeclaringNode> {
  readonly name: tree.Name;
  readonly owner: tree.Import | tree.Enum | tree.Is | undefined;
}

export type TreeCondition = Condition<StaticIf>;

export interface StaticIf {
  readonly expression: tree.Expression;
  /** The end of the branch that it opens. */
  readonly branchEnd: number;
  /** The end of the last `else` branch. */
  readonly end: number;
}

export function declarationsOf(scope: { node: tree.Node; role: ScopeRole; declarations?: Declarations }): Declarations {
  return (scope.declarations ??= tableOf(scope.node, scope.role));
}

function tableOf(node: NodeWithTables, role: ScopeRole): Declarations {
  let table = role === 'body' ? node[BODY_TABLE] : node[TEMPLATE_TABLE];
  if (!table) {
    table = {
      names: new Map(),
      imports: [],
      mixins: [],
      stringMixins: [],
      aliasThis: [],
      specifications: [],
      aliasAssignments: [],
      staticAsserts: [],
    };
    const place = { table, condition: undefined, loops: [] };
    if (role === 'body') addBody(node, place);
    else if ('constraint' in node) addTemplateHead(node, place);
    node[role === 'body' ? BODY_TABLE : TEMPLATE_TABLE] = table;
  }
  return table;
}

/** The members of a `template` that have its name, in every branch. None for any other node. */
export function eponymousMembersOf(node: tree.Node): DeclaringNode[] {
  const entries = node.kind === 'template' && declarationsOf({ node, role: 'body' }).names.get(node.name.text);
  return entries ? entries.map((entry) => entry.node) : [];
}

/** Any template can be mixed in, but one with an eponymous member hardly is. */
export function mayBeMixedIn(node: tree.Node): boolean {
  return node.kind === 'template' && (node.isMixin || eponymousMembersOf(node).length === 0);
}

/** The conditions under which each branch is compiled. Of a very long `else` chain, only the start is negated. */
export function conditionsOfBranches(
  { branches, end }: tree.Conditional,
  outer: TreeCondition | undefined,
): (TreeCondition | undefined)[] {
  let before = outer;
  return branches.map(({ keyword, name, condition: expression, end: branchEnd }, index) => {
    const condition =
      keyword === 'version' || keyword === 'debug'
        ? nestedIn(before, keyword, detach(name?.text ?? '1'), true)
        : expression && nestedIn(before, 'static-if', nameOfStaticIf(expression), true, { expression, branchEnd, end });
    if (!condition) return before;
    if (index < MAX_NEGATED_BRANCHES) before = { ...condition, holds: false };
    return condition;
  });
}

export function parametersOfIs(node: tree.Is): readonly tree.TemplateParameter[] {
  return node.declared ? [node.declared, ...node.templateParameters] : node.templateParameters;
}

function nameOfStaticIf(expression: tree.Expression): string {
  const isLiteral = expression.kind === 'keyword' && (expression.keyword === 'true' || expression.keyword === 'false');
  return isLiteral ? expression.keyword : String(expression.start);
}

type NodeWithTables = tree.Node & { [BODY_TABLE]?: Declarations; [TEMPLATE_TABLE]?: Declarations };

/** Where a walk over statements stands. */
interface Place {
  readonly table: Declarations;
  readonly condition: TreeCondition | undefined;
  readonly loops: readonly tree.StaticForeach[];
}

function addTemplateHead(node: tree.Node & tree.Templated, place: Place): void {
  addNamed(node.templateParameters ?? [], place);
  if (node.constraint) addDeclaredByIs(node.constraint, place);
  if (node.kind === 'variable' && node.initializer) addDeclaredByIs(node.initializer, place);
}

function addBody(node: tree.Node, place: Place): void {
  switch (node.kind) {
    case 'module':
    case 'aggregate':
    case 'template':
      return addStatements(node.members, place);
    case 'block':
    case 'case':
      return addStatements(node.statements, place);
    case 'enum':
      return addNamed(node.members, place, node);
    case 'function':
    case 'lambda':
      return addParameters(node.parameters, place);
    case 'foreach':
    case 'staticForeach':
      return addParameters(node.variables, place);
    case 'contract':
      return addNamed(node.result ? [node.result] : [], place);
    case 'catch':
      return addNamed(node.parameter ? [node.parameter] : [], place);
    case 'is':
      return addNamed(parametersOfIs(node), place);
    case 'loop':
      addStatements(node.initializers, place);
      return addVariable(node.condition, place);
    case 'ifBranch':
      return addVariable(node.condition, place);
    case 'guarded':
      return addVariable(node.subject, place);
  }
}

function addStatements(statements: readonly tree.Statement[], place: Place): void {
  for (const statement of statements) addStatement(statement, place);
}

function addStatement(node: tree.Statement, place: Place): void {
  const { table, condition, loops } = place;
  switch (node.kind) {
    case 'variable':
    case 'function':
    case 'template':
    case 'alias':
      return add(node, node.name, place);
    case 'aggregate':
      return node.name ? add(node, node.name, place) : addStatements(node.members, place);
    case 'enum':
      return node.name ? add(node, node.name, place) : addNamed(node.members, place, node);
    case 'import':
      return addImport(node, place);
    case 'attributeBlock':
      return addStatements(node.members, place);
    case 'staticForeach':
      return addStatements(node.members, { ...place, loops: [...place.loops, node] });
    case 'conditional':
      return conditionsOfBranches(node, condition).forEach((inner, index) => {
        const { condition: expression, members } = node.branches[index];
        if (expression) addDeclaredByIs(expression, place);
        addStatements(members, { ...place, condition: inner });
      });
    case 'templateMixin':
      table.mixins.push({ node, condition, loops });
      return addNamed([node], place);
    case 'aliasThis':
      table.aliasThis.push({ node, condition });
      return;
    case 'aliasAssignment':
      table.aliasAssignments.push({ node, condition, loops });
      return;
    case 'conditionSpecification':
      table.specifications.push({ kind: node.keyword, name: detach(node.name.text), condition });
      return;
    case 'compileTimeCall':
      (node.keyword === 'mixin' ? table.stringMixins : table.staticAsserts).push({ node, condition, loops });
      if (node.keyword !== 'mixin' && node.arguments.length > 0) addDeclaredByIs(node.arguments[0], place);
  }
}

function addImport(node: tree.Import, place: Place): void {
  const { modifiers } = node;
  for (const imported of node.modules) {
    const { alias, name, bindings } = imported;
    for (const binding of bindings) add(binding, binding.alias ?? binding.name, place, node);
    if (!alias && bindings.length > 0) continue;
    add(imported, alias ?? name.parts[0], place, node);
    if (alias || modifiers.storage.includes('static')) continue;
    place.table.imports.push({ node: { ...imported, modifiers }, condition: place.condition });
  }
}

function addDeclaredByIs(condition: tree.Expression, place: Place): void {
  walk(condition, (node) => {
    if (node.kind === 'is') addNamed(parametersOfIs(node), place, node);
    return node.kind === 'binary' || node.kind === 'unary' || node.kind === 'parenthesized';
  });
}

function addVariable(node: tree.Expression | tree.Variable | undefined, place: Place): void {
  if (node?.kind === 'variable') add(node, node.name, place);
}

function addParameters(parameters: readonly tree.Parameter[], place: Place): void {
  for (const parameter of parameters) addNamed(parameter.components ?? [parameter], place);
}

function addNamed(
  nodes: readonly (DeclaringNode & { name: tree.Name | undefined })[],
  place: Place,
  owner?: Entry['owner'],
): void {
  for (const node of nodes) add(node, node.name, place, owner);
}

function add(node: DeclaringNode, name: tree.Name | undefined, place: Place, owner?: Entry['owner']): void {
  if (!name?.text) return;
  const entry = { node, name, owner, condition: place.condition, loops: place.loops };
  const entries = place.table.names.get(name.text);
  if (entries) entries.push(entry);
  else place.table.names.set(name.text, [entry]);
}

export const MAX_NEGATED_BRANCHES = 64;
const BODY_TABLE = Symbol('body table');
const TEMPLATE_TABLE = Symbol('template table');
