import type { SourceFile } from '../../files/source-file';
import type { Work } from '../../files/work';
import { isAccessible, lookUp, Resolver, scopeOfPath } from '../../semantic';
import { Lexer } from '../../syntax/lexer';
import { declarationsOf } from '../../syntax/declarations/declarations';
import { syntaxErrorsOf } from '../../syntax/parser/module';
import { lineEndingOf } from '../../text/lines';
import { addTo } from '../../text/lists';
import { readOnlyReason } from '../../workspace/ownership';
import type { Workspace } from '../../workspace/workspace';
import type { Action } from '../code-actions/action';
import { changeOf, refusal, type TextEdit } from '../edits/edit';
import { compareNames } from '../edits/import-edit';
import { isSoleStatement } from '../edits/import-removal';
import { indentationOfLine } from '../edits/indentation';
import { indentationAt } from '../edits/layout';
import { isTrial, type ImportItem } from './import-items';
import { encloses, ImportUsage, type AnyUse } from './import-usage';
import { isLeftToImports, originOf, standInFor } from './stand-ins';
import { holdsAt, pathTo, type Use } from './written-code';

/**
 * Turns the whole import at the offset into one of the names that the file takes from it. It is refused where that may
 * change what a name means, since a selective name hides all whole imports. Undefined if there is no such import in use.
 */
export function* selectiveImportAction(
  workspace: Workspace,
  source: SourceFile,
  offset: number,
): Work<Action | undefined> {
  if (readOnlyReason(workspace, source.path)) return undefined;
  const usage = yield* ImportUsage.of(new Resolver(workspace.tableFor(source.path)), source);
  const inStatement = usage.items.filter(({ at: { node } }) => node.start <= offset && offset <= node.end);
  const item = inStatement.find(({ module }) => offset <= module.end) ?? inStatement.at(-1);
  if (item?.form !== 'whole' || item.purpose || !usage.offerOf(item).first) return undefined;
  const uses = yield* usage.usesOf(item, (use) => standInFor(usage, item, use, usage.items)?.hides !== true);
  const title = `Import only the used names of \`${item.module.name.text}\``;
  const refused = (reason: string): Action => ({ title, effect: refusal(reason) });
  if (uses.length === 0) return undefined;
  if (item.holder.kind === 'aggregate') return refused('The names would become members.');
  if (syntaxErrorsOf(source.text).length > 0) return refused('The file has a syntax error.');
  const byWord = new Map<string, Use[]>();
  for (const use of uses) {
    const reason = obstacleAt(usage, item, use);
    if (reason) return refused(`Line ${source.lines.positionAt(use.at.node.start).line + 1} ${reason}.`);
    if (use.form !== 'unknown') addTo(byWord, use.word, use);
    yield;
  }
  const names: string[] = [];
  for (const [word, ofWord] of byWord) {
    const availability = availabilityOf(usage, item, word, ofWord);
    if (availability === 'uncertain')
      return refused(`\`${word}\` may not exist, or may mean more, in some configuration.`);
    if (availability === 'certain') names.push(word);
    yield;
  }
  return names.length > 0 ? { title, effect: changeOf(editsFor(source, item, names.sort(compareNames))) } : undefined;
}

/** As the rest of a sentence about the line of the use. */
function obstacleAt(usage: ImportUsage, item: ImportItem, use: AnyUse): string | undefined {
  if (use.form === 'unknown') return 'has a mixin or a name that dmodls cannot see through';
  const { word } = use;
  if (usage.offerOf(item).packages.has(word)) return 'names a module in full';
  const origin = originOf(usage, item, word);
  const rival = usage.items.find((each) => usage.mayGive(each, use) && originOf(usage, each, word) !== origin);
  const other = rival?.module.name.text ?? (usage.runtime.declarersOf(word).length > 0 ? 'object' : undefined);
  return other && `may take \`${word}\` from \`${other}\` too, which would be hidden`;
}

/** Whether importing the name works wherever the import is compiled, and hides no declaration. */
function availabilityOf(
  usage: ImportUsage,
  item: ImportItem,
  word: string,
  uses: readonly Use[],
): 'certain' | 'uncertain' | 'private' {
  const { resolver, source } = usage;
  const offer = usage.offerOf(item);
  const scope = scopeOfPath(resolver, source, pathTo(item.at));
  const holds = usage.holdsElsewhere(item.at);
  const entries = offer.declarersOf(word).flatMap((declarer) => {
    const inside = resolver.moduleScope(declarer);
    return (declarationsOf(inside).names.get(word) ?? []).map((entry) => ({
      isVisible: isAccessible({ ...entry, scope: inside }, scope),
      isUnconditional: offer.surelyHas(declarer, holds) && holds(entry.condition, declarer),
    }));
  });
  if (!offer.hasMixins && !entries.some(({ isVisible }) => isVisible)) return 'private';
  const answer = lookUp(word, scope, item.at.node.end);
  const isLocal = item.holder.kind !== 'module';
  if (isLocal && !isLeftToImports(usage, { word, form: 'plain', at: item.at }, true)) return 'uncertain';
  if (
    declarationsOf(scope)
      .names.get(word)
      ?.some(({ owner }) => owner?.kind !== 'import')
  )
    return 'uncertain';
  if (answer.kind !== 'found' || !answer.symbols.every(({ supplier, via }) => supplier ?? via)) return 'uncertain';
  // Code that is compiled whenever the import is shows that the name exists there.
  const provesIt = (use: Use): boolean =>
    use.form === 'plain' &&
    holdsAt(use.at.condition, item.at) &&
    !pathTo(use.at).some((node) => isTrial(node) && !encloses(node, item.at.node));
  return entries.some(({ isVisible, isUnconditional }) => isVisible && isUnconditional) || uses.some(provesIt)
    ? 'certain'
    : 'uncertain';
}

/** Only the last module of a statement can have names, so the statement is split behind any other. */
function editsFor(source: SourceFile, { module, at }: ImportItem, names: readonly string[]): TextEdit[] {
  const { path, text, lines } = source;
  const { node } = at;
  const ending = lineEndingOf(text);
  const indentation = indentationOfLine(source, node.start);
  let column = lines.positionAt(module.end).character + 2;
  const list = names.map((name) => {
    const wraps = (column += name.length + 2) > MAX_COLUMN;
    if (wraps) column = indentation.length + name.length + 5;
    return (wraps ? `${ending}${indentation}${indentation.includes('\t') ? '\t' : '    '}` : ' ') + name;
  });
  const insertion = (offset: number, added: string): TextEdit => ({ path, start: offset, end: offset, text: added });
  const selection = ` :${list.join(',')}`;
  if (module === node.modules.at(-1)) return [insertion(module.end, selection)];
  const comma = new Lexer(text, module.end);
  comma.next();
  const keyword = new Lexer(text, node.attributes.at(-1)?.end ?? node.start);
  keyword.next();
  const isAlone = isSoleStatement(text, at.parent?.node ?? node, node);
  const separator = isAlone || indentationAt(source, node.start) === undefined ? ' ' : ending + indentation;
  const head = text.slice(node.start, keyword.end) + (/\s/.test(text[comma.end]) ? '' : ' ');
  return [
    ...(isAlone ? [insertion(node.start, '{ '), insertion(node.end, ' }')] : []),
    {
      path,
      start: module.end,
      end: comma.end,
      text: `${selection}${text.slice(module.end, comma.start)};${separator}${head}`,
    },
  ];
}

const MAX_COLUMN = 100;
