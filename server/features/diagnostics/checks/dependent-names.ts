import type { SourceFile } from '../../../files/source-file';
import type { Work } from '../../../files/work';
import type { AbsentName } from '../../../semantic';
import { scanOf } from '../../../syntax/scan/scan';
import { hasWord } from '../../../text/words';
import type { Subject } from '../name-checks';
import { holdsWord } from './name-excuses';

/**
 * The dependent names that are worth a search for instances: those whose word stands nowhere else in the file, in its
 * imports or in the project. `holders` are the other files in which one of the rest was met.
 */
export function* suspectsAmong(
  absent: readonly AbsentName[],
  subject: Subject,
): Work<{ suspects: AbsentName[]; holders: string[] }> {
  const { text } = subject.source;
  const wordOf = ({ start, end }: AbsentName): string => text.slice(start, end);
  const isAlone = (name: AbsentName): boolean =>
    !hasWord(text.slice(0, name.start), wordOf(name)) && !hasWord(text.slice(name.end), wordOf(name));
  const seen = new Set<string>();
  let suspects = absent.filter(
    (name) =>
      name.isDependent && name.end > name.start && !seen.has(wordOf(name)) && seen.add(wordOf(name)) && isAlone(name),
  );
  const holders: string[] = [];
  for (const other of filesAround(subject)) {
    if (suspects.length === 0) break;
    const rest = other === subject.source ? suspects : suspects.filter((name) => !holdsWord(other, wordOf(name)));
    if (rest.length < suspects.length) holders.push(other.path);
    suspects = rest;
    yield;
  }
  return { suspects: suspects.slice(0, MAX_SUSPECTS), holders };
}

const MAX_SUSPECTS = 10;

function* filesAround({ resolver: { table }, source, analysis }: Subject): Generator<SourceFile, void> {
  for (const name of ['object', ...scanOf(source).imports.map((each) => each.name)]) {
    const imported = table.resolve(name, source);
    if (imported) yield imported;
  }
  for (const { owner, path } of analysis.graph.nodes.values()) {
    const other = owner === 'project' && table.files.source(path);
    if (other) yield other;
  }
}
