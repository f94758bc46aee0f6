import type * as declarations from './declarations';
import type { Expression, Name } from './expressions';
import type { Catch, IfBranch, Statement } from './statements';

export type * from './declarations';
export type * from './expressions';
export type * from './statements';

export type Node =
  | Statement
  | Expression
  | Name
  | IfBranch
  | Catch
  | declarations.Module
  | declarations.ModuleDeclaration
  | declarations.ModuleName
  | declarations.ImportedModule
  | declarations.ImportBinding
  | declarations.Attribute
  | declarations.Parameter
  | declarations.TemplateParameter
  | declarations.Contract
  | declarations.EnumMember
  | declarations.ConditionalBranch;

export type NodeOfKind<Kind extends Node['kind']> = Extract<Node, { kind: Kind }>;
