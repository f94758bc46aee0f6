import { displayPath } from '../../../files/paths';
import type { Work } from '../../../files/work';
import type { ImportSite } from '../../../modules/graph/import-graph';
import type { Analysis } from '../../../modules/loader/analysis';
import { expectedNameOf, pathForName } from '../../../modules/lookup/expected-name';
import type { ModuleTable } from '../../../modules/lookup/module-table';
import { isStdlibName, moduleStemOf } from '../../../modules/lookup/names';
import { nearMissOf, type NearMiss } from '../../../modules/lookup/near-miss';
import { pragmaPlaceOf } from '../../../modules/lookup/search-places';
import type { Severity } from '../../../project/build';
import { packagesOf } from '../../../syntax/dotted-names';
import { scanOf } from '../../../syntax/scan/scan';
import { declarationPlace, importNote, importPlace, ownImportBefore, shown, type Finding } from './finding';
import type { Remedy } from './finding';

/** `import-unresolved`, and the URLs in `pragma(importpath)` that cause it. */
export function* checkUnresolvedImports(analysis: Analysis): Work<Finding[]> {
  const { table } = analysis.graph;
  const findings = table.build.importBindings ? unmirroredUrls(analysis) : [];
  const excused = new Set(findings.map(({ place }) => place.path));
  const misses = new Map<string, NearMiss | undefined>();
  for (const { kind, binding } of analysis.failures) {
    if (kind !== 'unresolved' || excused.has(binding.site.file.path)) continue;
    const { site } = binding;
    if (isStdlibName(site.name) && table.build.gaps.some((gap) => gap.kind === 'stdlib')) continue;
    if (!misses.has(site.name) && misses.size < MAX_NAMES_EXPLAINED) {
      misses.set(site.name, yield* nearMissOf(table, site.name, site.file.path));
    }
    const miss = misses.get(site.name);
    const severity = severityOf(table, site, miss);
    if (!severity) continue;
    const own = ownImportBefore(binding);
    const subject = `Module \`${site.name}\`${own === site ? '' : `, which ${shown(analysis, site.file)} imports,`}`;
    findings.push({
      code: 'import-unresolved',
      severity,
      place: importPlace(own),
      message: `${subject} is not found${miss?.kind === 'declared' ? ' by its path' : ''}. ${explain(table, site.name, miss)}`,
      related: [
        ...(miss && miss.kind !== 'folder'
          ? [{ place: declarationPlace(miss), message: 'This file may be meant' }]
          : []),
        ...(own === site ? [] : [importNote(site)]),
      ],
      remedies: own === site && miss ? remediesFor(table, site.name, miss, severity) : [],
    });
  }
  return findings;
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

/** What cannot be known is silent. */
function severityOf(table: ModuleTable, site: ImportSite, miss: NearMiss | undefined): Severity | undefined {
  const { gaps, roots } = table.build;
  // With no known command line, the declaring file may well be on it.
  if (miss?.kind === 'declared' && roots.length === 0 && table.ownerOf(miss.path) === 'project') return 'warning';
  const isReported =
    gaps.some((gap) => gap.kind === 'reported') || table.places.some((place) => place.brokenArchives.length > 0);
  const isUnread = gaps.some((gap) => gap.kind === 'unread-build');
  if (!isReported && !isUnread) return 'error';
  if (miss?.kind === 'hidden' || (miss && table.ownerOf(miss.path) === 'stdlib' && isStdlibName(site.name)))
    return 'error';
  // A name that merely looks like one of the project's may well belong to the missing library.
  const isOwnPackage =
    miss?.kind === 'spelling' && packagesOf(miss.name)[0] === (packagesOf(site.name)[0] ?? site.name);
  if (site.file.owner === 'project' && (miss?.kind === 'declared' || miss?.kind === 'case' || isOwnPackage))
    return 'warning';
  return isReported || site.file.owner !== 'project' ? undefined : 'hint';
}

function remediesFor(table: ModuleTable, name: string, miss: NearMiss, severity: Severity): Remedy[] {
  if (miss.kind === 'folder') return [{ kind: 'package', folder: miss.path, name, isSure: false }];
  if (miss.kind === 'hidden') return [{ kind: 'rebuild', archive: miss.archive, isSure: false }];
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

function importPathFor(path: string, name: string): string | undefined {
  const tail = `/${name.replaceAll('.', '/')}`;
  const stem = moduleStemOf(path);
  return stem.endsWith(tail) ? stem.slice(0, -tail.length) : undefined;
}

function unmirroredUrls({ graph, suspectLoads }: Analysis): Finding[] {
  const { files, build } = graph.table;
  return suspectLoads.flatMap(({ node: { path, owner } }) => {
    const source = owner === 'stdlib' ? undefined : files.source(path);
    return (source ? scanOf(source).importPathPragmas : []).flatMap((pragma, index): Finding[] => {
      if (pragmaPlaceOf(files, build, path, pragma.path)) return [];
      const message = `${pragma.path} is never downloaded. Map it to a local folder or archive in the setting "mirrors".`;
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
