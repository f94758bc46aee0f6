import { truthOf } from '../../conditions/condition';
import { lastComponentOf } from '../../syntax/dotted-names';
import type { CodeContext, ModuleConstructor } from '../../syntax/scan/scan';
import type { Analysis } from '../loader/analysis';
import { rootNameOf, type ImportSite, type ModuleNode } from './import-graph';

/** What one `mixin X;` makes part of its module, wherever the template is declared. */
export interface MixedIn {
  /** Into the mixins of the module's scan. */
  readonly index: number;
  readonly constructors: readonly ModuleConstructor[];
  readonly sites: readonly ImportSite[];
}

/** Only what is sure: a template that is overloaded or not found, and code under an undecided condition, add nothing. */
export function mixedInto(analysis: Analysis, node: ModuleNode): MixedIn[] {
  return (node.scan?.mixins ?? []).flatMap(({ name, context }, index) => {
    if (!isCompiled(analysis, node, context)) return [];
    const constructors: ModuleConstructor[] = [];
    const sites: ImportSite[] = [];
    const names = new Set([name]);
    for (const each of names) {
      const declarer = declarerOf(analysis, node, sites, each);
      if (!declarer?.scan) continue;
      const isInside = (item: { context: CodeContext }): boolean =>
        isCompiled(analysis, declarer, item.context, lastComponentOf(each));
      for (const item of declarer.scan.constructors.filter(isInside)) constructors.push(item);
      for (const site of declarer.sites.filter(isInside)) sites.push(site);
      for (const inner of declarer.scan.mixins.filter(isInside)) names.add(inner.name);
    }
    return constructors.length + sites.length > 0 ? [{ index, constructors, sites }] : [];
  });
}

/** Whether code of that module is sure to be compiled: with the module, or with each instance of `template`. */
export function isCompiled({ graph }: Analysis, node: ModuleNode, context: CodeContext, template?: string): boolean {
  const isInScope = template === undefined ? !context.isSpeculative : context.template === template;
  return isInScope && truthOf(context.condition, node.versionsUnder(graph.table.versions)) === 'yes';
}

/** The module itself, else the one among its imports that declares the template, directly or through public imports. */
function declarerOf(
  analysis: Analysis,
  node: ModuleNode,
  mixedInSites: readonly ImportSite[],
  name: string,
): ModuleNode | undefined {
  const template = lastComponentOf(name);
  const importsOf = (file: ModuleNode): ImportSite[] =>
    file.sites.filter((site) => isCompiled(analysis, file, site.context));
  const targetsOf = (sites: readonly ImportSite[]): ModuleNode[] =>
    sites.flatMap((site) => analysis.bindings.get(site)?.target?.node ?? []);
  const declarationsIn = (file: ModuleNode): ModuleNode[] =>
    name === template || name === `${rootNameOf(file)}.${template}`
      ? (file.scan?.templates ?? []).flatMap((each) => (each === template ? file : []))
      : [];
  let declarations = declarationsIn(node);
  if (declarations.length === 0) {
    const visible = new Set(targetsOf([...importsOf(node), ...mixedInSites]));
    for (const file of visible) {
      const isPublic = ({ list, index }: ImportSite): boolean =>
        list === 'imports' && file.scan?.imports[index]?.isPublic === true;
      for (const target of targetsOf(importsOf(file).filter(isPublic))) visible.add(target);
    }
    declarations = [...visible].flatMap(declarationsIn);
  }
  return declarations.length === 1 ? declarations[0] : undefined;
}
