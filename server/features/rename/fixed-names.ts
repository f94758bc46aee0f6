// Names that something other than D's lookup relies on: the compiler, the linker or the standard library's templates.
import { extensionOf } from '../../files/paths';
import type { Work } from '../../files/work';
import { ownMembers, pathsOfWord, Resolver, scopeOfPath, typeOfScope } from '../../semantic';
import { declarationsOf } from '../../syntax/declarations/declarations';
import type { Attribute, Node } from '../../syntax/tree/nodes';
import { pathAt } from '../../syntax/tree/traversal';
import { wordPattern } from '../../text/words';
import type { Workspace } from '../../workspace/workspace';
import { attributesAlong, attributesOf } from '../references/attributes';
import type { Declared } from '../references/declared';
import { obstacle, type Obstacle, type Plan } from './plan';

/** Why the declaration must keep its name. */
export function fixedNameReason(workspace: Workspace, declared: Declared): Obstacle | undefined {
  const source = workspace.files.source(declared.path);
  if (!source || declared.extent) return undefined;
  const word = source.text.slice(declared.start, declared.end);
  if (isCalledByCompiler(declared, word)) return obstacle('the compiler looks for that name, at @', declared);

  const resolver = new Resolver(workspace.tableFor(source.path));
  const path = pathAt(resolver.treeOf(source), declared.start);
  const node = path[path.length - 2];
  if (node.kind === 'importBinding' && !node.alias) return obstacle('what is imported at @ is not found', declared);
  const protocol = protocolOf(workspace, declared, word);
  if (protocol) return obstacle(`templates find the member at @ by that name, as part of ${protocol.title}`, declared);
  const linkage = foreignLinkageOf(path.slice(0, -1), declared);
  return linkage ? obstacle(`the linker knows it by that name, as \`extern (${linkage})\` at @`, declared) : undefined;
}

/** Why the declaration may not take the name. */
export function reservedNameReason(workspace: Workspace, declared: Declared, name: string): Obstacle | undefined {
  if (name.startsWith('__')) return obstacle('names that begin with two underscores are reserved');
  const isTaken = declared.place === 'member' ? PROPERTIES.has(name) : declared.place === 'module' && name === 'object';
  if (isTaken || isCalledByCompiler(declared, name))
    return obstacle(`the language gives \`${name}\` a meaning of its own at @`, declared);
  const protocol = protocolOf(workspace, declared, name);
  return (
    protocol && obstacle(`templates would take the member at @ for the \`${name}\` of ${protocol.title}`, declared)
  );
}

/** A type may get a member from a base, a mixin template or `alias this`, and have the rest of a protocol itself. */
export function* inheritedProtocol({ search, group }: Plan, newName: string): Work<Obstacle | undefined> {
  const { program, word } = search;
  for (const { title, names, marks } of PROTOCOLS) {
    const name = [word, newName].find((each) => names.includes(each));
    for (const mark of name === undefined ? [] : marks) {
      for (const source of yield* program.holding(wordPattern(mark), ['project'])) {
        const resolver = program.resolverFor(source.path);
        for (const path of pathsOfWord(resolver, source, mark)) {
          if (path.at(-2)?.kind !== 'function' || path.at(-1)?.kind !== 'name') continue;
          const scope = scopeOfPath(resolver, source, path);
          const members = program.describe(ownMembers(typeOfScope(scope), word, scope, 'any'));
          const own = members.find(({ declaringScope }) => group.has(declaringScope));
          const { start, end } = path[path.length - 1];
          const place = { path: source.path, start, end };
          if (own)
            return obstacle(`templates look for a \`${name}\` beside the \`${mark}\` at @, as part of ${title}`, place);
          yield;
        }
      }
    }
  }
  return undefined;
}

/** The obstacle that a `.di` file is when no `.d` file is renamed with it. */
export function missingImplementation(declarations: readonly Declared[]): Obstacle | undefined {
  const isLinked = declarations.every(({ path, extent }) => extensionOf(path) === '.di' && !extent);
  return isLinked && declarations.some(({ kind }) => kind === 'function' || kind === 'aggregate')
    ? obstacle('it is declared in an interface file, at @, whose implementation is not in the project', declarations[0])
    : undefined;
}

function isCalledByCompiler({ place, kind }: Declared, word: string): boolean {
  if (place === 'module') return kind === 'function' && ENTRY_POINTS.has(word);
  return place === 'member' && kind !== 'enumMember' && OPERATOR.test(word);
}

/** The protocol that the declaration is part of if it has that name. */
function protocolOf(workspace: Workspace, declared: Declared, word: string): Protocol | undefined {
  const { place, kind, path, start } = declared;
  const protocols = PROTOCOLS.filter(({ names }) => names.includes(word));
  const source = protocols.length > 0 && place === 'member' && kind !== 'enumMember' && workspace.files.source(path);
  if (!source) return undefined;
  const resolver = new Resolver(workspace.tableFor(path));
  const scope = scopeOfPath(resolver, source, pathAt(resolver.treeOf(source), start));
  const type = typeOfScope(scope);
  const has = (name: string): boolean =>
    name === word || declarationsOf(scope).names.has(name) || ownMembers(type, name, scope, 'any').length > 0;
  return protocols.find(({ marks }) => marks.some(has));
}

/** `path` ends in the declaration. Undefined if its name is none of the linker's business. */
function foreignLinkageOf(path: readonly Node[], { kind, place }: Declared): string | undefined {
  const node = path[path.length - 1];
  const attributes = attributesAlong(path);
  const firstArgument = ({ arguments: [first] }: Attribute): string => (first?.kind === 'literal' ? first.text : '');
  if (attributesOf(node).some((each) => each.keyword === 'pragma' && firstArgument(each) === 'mangle'))
    return undefined;
  const written = attributes.findLast((each) => each.keyword === 'extern' && each.arguments.length > 0);
  const linkage = written ? firstArgument(written).replace(/\s/g, '') : 'D';
  if (linkage === 'D' || ('constraint' in node && node.templateParameters && linkage !== 'C++')) return undefined;
  const storage = 'modifiers' in node ? node.modifiers.storage : [];
  const isStatic = place === 'module' || storage.includes('static') || storage.includes('__gshared');
  const isData = kind === 'variable' && isStatic && !storage.includes('enum');
  const isMangled = linkage === 'C++' || linkage === 'Objective-C';
  const isLinked = isMangled
    ? isData || kind === 'function' || kind === 'aggregate' || kind === 'enum'
    : place === 'module' && (isData || kind === 'function');
  return isLinked ? linkage : undefined;
}

const ENTRY_POINTS = new Set(['main', 'WinMain', 'wWinMain', 'DllMain']);
const PROPERTIES = new Set(['init', 'sizeof', 'alignof', 'mangleof', 'stringof', 'tupleof', 'offsetof', 'classinfo']);
const OPERATOR =
  /^(?:toHash|op(?:Apply(?:Reverse)?|Binary(?:Right)?|Call|Cast|Cmp|Dispatch|Dollar|Equals|PostMove|(?:Index|Slice)|(?:Index|Slice)?(?:Unary|Assign|OpAssign)))$/;

/** Members that the standard library's templates look for. A type takes part if it has one of the `marks`. */
interface Protocol {
  readonly title: string;
  readonly names: readonly string[];
  readonly marks: readonly string[];
}

const PROTOCOLS: readonly Protocol[] = [
  {
    title: 'a range',
    names: 'empty front back popFront popBack save length moveFront moveBack moveAt'.split(' '),
    marks: ['popFront', 'popBack'],
  },
  { title: 'an output range', names: ['put'], marks: ['put'] },
  { title: 'formatting', names: ['toString'], marks: ['toString'] },
  { title: 'a random generator', names: ['isUniformRandom', 'min', 'max', 'seed'], marks: ['isUniformRandom'] },
  { title: 'a digest', names: ['start', 'finish', 'peek', 'blockSize'], marks: ['put'] },
  {
    title: 'an allocator',
    names: `alignment allocate alignedAllocate allocateAll expand reallocate alignedReallocate owns deallocate
      deallocateAll resolveInternalPointer goodAllocSize empty instance`.split(/\s+/),
    marks: ['allocate'],
  },
];
