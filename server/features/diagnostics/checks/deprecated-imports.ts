import { truthOf } from '../../../conditions/condition';
import type { Work } from '../../../files/work';
import type { Analysis } from '../../../modules/loader/analysis';
import { declarationPlace, importPlace, type Finding } from './finding';

/**
 * `import-deprecated`. Like the compiler, it lets deprecated code use deprecated modules. An import under an undecided
 * `static if` is not reported.
 */
export function* checkDeprecatedImports({ graph, suspectBindings }: Analysis): Work<Finding[]> {
  const findings: Finding[] = [];
  for (const { site, target } of suspectBindings) {
    yield;
    const deprecation = target?.node.deprecation;
    if (!target || deprecation === undefined || site.file.owner !== 'project' || site.context.isDeprecated) continue;
    // Such a branch is often there for older compilers, which had nothing else.
    if (truthOf(site.context.condition, site.file.versionsUnder(graph.table.versions)) === 'maybe') continue;
    findings.push({
      code: 'import-deprecated',
      severity: 'warning',
      place: importPlace(site),
      message: `Module \`${site.name}\` is deprecated${deprecation ? `: ${deprecation}` : '.'}`,
      related: [{ place: declarationPlace(target.node), message: 'It is deprecated here' }],
    });
  }
  return findings;
}
