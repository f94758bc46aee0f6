import { displayPath } from '../../../files/paths';
import type { Work } from '../../../files/work';
import type { ImportSite } from '../../../modules/graph/import-graph';
import type { Analysis } from '../../../modules/loader/analysis';
import { expectedNameOf, pathForName } from '../../../modules/lookup/expected-name';
import type { ModuleTable } from '../../../modules/lookup/module-table';
import { importPathFor, isStdlibName } from '../../../modules/lookup/names';
import { nearMissOf, type NearMiss } from '../../../modules/lookup/near-miss';
import { pragmaPlaceOf } from '../../../modules/lookup/search-places';
import type { Severity } from '../../../project/build';
import { noMirrorMessage } from '../../../project/mirrors';
import type { Submodule } from '../../../project/submodules';
import { packagesOf } from '../../../syntax/dotted-names';
import { scanOf } from '../../../syntax/scan/scan';
import { addTo } from '../../../text/lists';
import { absentSubmoduleFinding, absentSubmodulesNear, suppliersOf } from './absent-submodules';
import { declarationPlace, importNote, importPlace, MAX_RELATED, ownImportBefore, shown } from './finding';
import type { Finding, Remedy } from './finding';

/** `import-unresolved`, and the URLs in `pragma(importpath)` that cause it. */
export function* checkUnresolvedImports(analysis: Analysis): Work<Finding[]> {
  const { table } = analysis.graph;
  const findings = table.build.importBindings ? unmirroredUrls(analysis) : [];
  const excused = new Set(findings.map(({ place }) => place.path));
  const misses = new Map<string, NearMiss | undefined>();
  let submodules: Submodule[] | undefined;
  const needed = new Map<Submodule, ImportSite[]>();
  const offPath = new Map<string, Finding[]>();
  for (const { kind, binding } of analysis.failures) {
    if (kind !== 'unresolved' || excused.has(binding.site.file.path)) continue;
    const { site } = binding;
    if (isStdlibName(site.name) && table.build.gaps.some((gap) => gap.kind === 'stdlib')) continue;
    if (!misses.has(site.name) && misses.size < MAX_NAMES_EXPLAINED) {
      misses.set(site.name, yield* nearMissOf(table, site.name, site.file.path));
    }
    const miss = misses.get(site.name);
    submodules ??= absentSubmodulesNear(table);
    const suppliers = suppliersOf(table, site.name, submodules);
    const severity = severityOf(table, site, miss, suppliers.length > 0);
    // A missing dependency that is reported already is most likely that very submodule.
    for (const submodule of severity || hasReportedGap(table) ? [] : suppliers) {
      addTo(needed, submodule, site);
    }
    if (!severity) continue;
    const own = ownImportBefore(binding);
    const subject = `Module \`${site.name}\`${own === site ? '' : `, which ${shown(analysis, site.file)} imports,`}`;
    const finding: Finding = {
      code: 'import-unresolved',
      severity,
      place: importPlace(own),
      message: `${subject} is not found${miss?.kind === 'declared' ? ' by its path' : ''}. ${explain(table, site.name, miss)}`,
      related: [
        ...(miss && 'path' in miss && miss.kind !== 'folder'
          ? [{ place: declarationPlace(miss), message: 'This file may be meant' }]
          : []),
        ...(own === site ? [] : [importNote(site)]),
      ],
      remedies: own === site && miss ? remediesFor(table, site.name, miss, severity) : [],
    };
    const isOffPath = miss?.kind === 'declared' && severity === 'warning';
    if (!isOffPath) findings.push(finding);
    else addTo(offPath, site.name, finding);
  }
  for (const [submodule, sites] of needed) findings.push(absentSubmoduleFinding(table.files, submodule, sites));
  return [...findings, ...[...offPath.values()].flatMap(folded)];
}

/** The cause and the way out, in sentences. */
export function explain(table: ModuleTable, name: string, miss: NearMiss | undefined): string {
  const { workingFolder, gaps } = table.build;
  const show = (path: string): string => displayPath(workingFolder, path);
  switch (miss?.kind) {
    case 'hidden':
      return `${show(miss.path)} exists, but ${show(miss.archive)} hides its whole package folder. Rebuild the archive.`;
    case 'case':
      return `${show(miss.path)} differs only in letter case. Did you mean \`${miss.name}\`?`;
    case 'spelling':
      return `Did you mean \`${miss.name}\` (${show(miss.path)})?`;
    case 'folder':
      return `${show(miss.path)} is a folder with no package.d. Add one, or import a module inside it.`;
    case 'removed': {
      const ways = [
        ...(miss.successor ? [`use \`${miss.successor}\``] : []),
        ...(miss.isInUndead ? [`the dub package undead keeps it as \`${name.replace('std', 'undead')}\``] : []),
      ];
      return `The standard library no longer has it: ${ways.join('; ')}.`;
    }
    case 'newer':
      return `This compiler's library is older than that name, and has the module as \`${miss.name}\`.`;
    case 'declared': {
      const home = importPathFor(miss.path, name);
      const wayOut = home
        ? `Add ${show(home)} to the import paths.`
        : 'Move it to the path of that name, or correct its declaration.';
      return `${show(miss.path)} has that name, so the import works only if that file is compiled together with the importer. ${wayOut}`;
    }
    case undefined: {
      const unread = gaps.find((gap) => gap.kind === 'unread-build');
      const hint = unread
        ? `${show(unread.file)} may provide it; if so, add its folder to "importPaths" in dmodls.json.`
        : '';
      return `No import path has ${name.replaceAll('.', '/')}.d. ${hint || `\`dmodls which ${name}\` lists the places tried.`}`;
    }
  }
}

const MAX_NAMES_EXPLAINED = 200;
const MAX_REPEATED_WARNINGS = 3;

/** One file that lies off the import paths is one cause, however many import it. */
function folded(findings: readonly Finding[]): readonly Finding[] {
  if (findings.length <= MAX_REPEATED_WARNINGS) return findings;
  const [first, ...others] = findings;
  const notes = others.slice(0, MAX_RELATED).map(({ place }) => ({ place, message: 'It is imported here too' }));
  const message = `${first.message} The same goes for ${others.length} more imports of it.`;
  return [{ ...first, message, related: [...(first.related ?? []), ...notes] }];
}

/** What cannot be known is silent. */
function severityOf(
  table: ModuleTable,
  site: ImportSite,
  miss: NearMiss | undefined,
  mayBeInSubmodule: boolean,
): Severity | undefined {
  const { gaps, roots } = table.build;
  // With no known command line, the declaring file may well be on it.
  if (miss?.kind === 'declared' && roots.length === 0 && table.ownerOf(miss.path) === 'project') return 'warning';
  const isReported = mayBeInSubmodule || hasReportedGap(table);
  const isUnread = gaps.some((gap) => gap.kind === 'unread-build');
  if (!isReported && !isUnread) return 'error';
  if (miss?.kind === 'hidden' || miss?.kind === 'removed' || miss?.kind === 'newer') return 'error';
  if (miss && table.ownerOf(miss.path) === 'stdlib' && isStdlibName(site.name)) return 'error';
  // A name that merely looks like one of the project's may belong to a missing library, which may share its package.
  const isMisspelt =
    !isReported && miss?.kind === 'spelling' && packagesOf(miss.name)[0] === (packagesOf(site.name)[0] ?? site.name);
  if (site.file.owner === 'project' && (miss?.kind === 'declared' || miss?.kind === 'case' || isMisspelt))
    return 'warning';
  return isReported || site.file.owner !== 'project' ? undefined : 'hint';
}

function hasReportedGap({ build, places }: ModuleTable): boolean {
  return build.gaps.some((gap) => gap.kind === 'reported') || places.some((place) => place.brokenArchives.length > 0);
}

function remediesFor(table: ModuleTable, name: string, miss: NearMiss, severity: Severity): Remedy[] {
  if (miss.kind === 'folder') return [{ kind: 'package', folder: miss.path, name, isSure: false }];
  if (miss.kind === 'hidden') return [{ kind: 'rebuild', archive: miss.archive, isSure: false }];
  if (miss.kind === 'newer') return [{ kind: 'import', name: miss.name, isSure: false }];
  if (miss.kind === 'removed') return miss.successor ? [{ kind: 'import', name: miss.successor, isSure: false }] : [];
  if (miss.kind !== 'declared')
    return [
      { kind: 'import', name: miss.name, isSure: miss.kind === 'case' && miss.isOnlyMatch && severity === 'error' },
    ];
  const expected = expectedNameOf(table, miss.path, name);
  if (expected === undefined || expected === name) return [];
  if (table.ownerOf(miss.path) !== 'project') return [{ kind: 'import', name: expected, isSure: false }];
  const to = pathForName(table, miss.path, name);
  const move: Remedy[] = to ? [{ kind: 'move', path: miss.path, to, isSure: false }] : [];
  return [...move, { kind: 'declare', path: miss.path, name: expected, isSure: false }];
}

function unmirroredUrls({ graph, suspectLoads }: Analysis): Finding[] {
  const { files, build } = graph.table;
  return suspectLoads.flatMap(({ node: { path, owner } }) => {
    const source = owner === 'stdlib' ? undefined : files.source(path);
    return (source ? scanOf(source).importPathPragmas : []).flatMap((pragma, index): Finding[] => {
      if (pragmaPlaceOf(files, build, path, pragma.path)) return [];
      const message = noMirrorMessage(pragma.path);
      return [
        {
          code: 'project-dependency-missing',
          severity: 'warning',
          place: { kind: 'importPathPragmas', path, index },
          message,
        },
      ];
    });
  });
}
