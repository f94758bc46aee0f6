import type { VersionSet } from '../conditions/version-set';
import type { SourceFile } from '../files/source-file';
import type { ModuleTable } from '../modules/lookup/module-table';
import { treeOf } from '../syntax/tree-cache';
import type { Expression, Module } from '../syntax/tree/nodes';
import type { Scope } from './model';

/** What is taken to hold because the name in question stands in that branch. */
export interface Assumptions {
  readonly versions: VersionSet;
  readonly conditions: ReadonlyMap<Expression, boolean>;
  /** Equal for equal assumptions. */
  readonly key: string;
}

/**
 * All that is worked out about names and types for one request. Nothing of it is kept, so no edit can leave a stale
 * answer. It pins the trees that it reads: work that covers many files takes a new resolver for each.
 */
export class Resolver {
  assumptions: Assumptions;
  readonly versionsByModule = new Map<SourceFile, VersionSet>();
  /** The work of all questions so far. */
  totalSteps = 0;
  private readonly trees = new Map<SourceFile, Module>();
  private readonly moduleScopes = new Map<SourceFile, Scope>();
  private readonly imported = new Map<string, SourceFile | undefined>();
  private scopeCount = 0;
  private depth = 0;
  private steps = 0;
  private wasTooDeep = false;

  constructor(readonly table: ModuleTable) {
    this.assumptions = { versions: table.versions, conditions: new Map(), key: '' };
  }

  /** Whether the present question ran into a limit, so that parts of its answer are missing. */
  get isCutShort(): boolean {
    return this.wasTooDeep || this.steps > MAX_STEPS;
  }

  /** Starts a question with a full allowance of work. */
  begin(assumptions: Assumptions = this.assumptions): void {
    if (this.isCutShort || assumptions.key !== this.assumptions.key) {
      this.moduleScopes.clear();
      this.versionsByModule.clear();
    }
    this.assumptions = assumptions;
    this.steps = 0;
    this.wasTooDeep = false;
  }

  /** Every recursion that the source text can drive goes through here. Past a limit it gives the fallback. */
  bounded<Result>(fallback: Result, work: () => Result): Result {
    if (this.depth >= MAX_DEPTH) this.wasTooDeep = true;
    // A question that has used up its steps can still look its own name up.
    const allowance = this.depth < SHALLOW_DEPTH ? 2 * MAX_STEPS : MAX_STEPS;
    if (this.depth >= MAX_DEPTH || ++this.steps > allowance) return fallback;
    this.depth++;
    this.totalSteps++;
    try {
      return work();
    } finally {
      this.depth--;
    }
  }

  /** The same tree for as long as this resolver lives. */
  treeOf(source: SourceFile): Module {
    let tree = this.trees.get(source);
    if (!tree) this.trees.set(source, (tree = treeOf(source)));
    return tree;
  }

  moduleScope(source: SourceFile): Scope {
    let scope = this.moduleScopes.get(source);
    if (!scope) {
      const node = this.treeOf(source);
      scope = this.newScope({ source, node, role: 'body', parent: undefined, isInstance: false, isExact: true });
      this.moduleScopes.set(source, scope);
    }
    return scope;
  }

  newScope(parts: Omit<Scope, 'id' | 'resolver' | 'children' | 'meanings'>): Scope {
    const { source, node, role, parent, bindings, site, isInstance, isExact } = parts;
    const [id, children, meanings] = [this.scopeCount++, new Map(), new Map()];
    return { id, resolver: this, source, node, role, parent, bindings, site, isInstance, isExact, children, meanings };
  }

  importedModule(name: string, importer: SourceFile): SourceFile | undefined {
    const key = this.table.build.importBindings ? `${name} ${importer.path}` : name;
    if (!this.imported.has(key)) this.imported.set(key, this.table.resolve(name, importer));
    return this.imported.get(key);
  }
}

const MAX_STEPS = 20_000;
const MAX_DEPTH = 200;
const SHALLOW_DEPTH = 2;
