// Names that something other than D's lookup relies on: the compiler, the linker or the standard library's templates.
import { extensionOf } from '../../files/paths';
import { ownMembers, Resolver, scopeOfPath, typeOfScope, type Scope } from '../../semantic';
import { declarationsOf } from '../../syntax/declarations/declarations';
import type { Attribute, Node } from '../../syntax/tree/nodes';
import { childrenOf, pathAt } from '../../syntax/tree/traversal';
import type { Workspace } from '../../workspace/workspace';
import type { Declared } from '../references/declared';
import { obstacle, type Obstacle } from './plan';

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
  const isMember = declared.place === 'member' && declared.kind !== 'enumMember';
  const protocol = isMember ? protocolOf(word, declared, scopeOfPath(resolver, source, path)) : undefined;
  if (protocol) return obstacle(`templates find the member at @ by that name, as part of ${protocol}`, declared);
  const linkage = foreignLinkageOf(path.slice(0, -1), declared);
  return linkage ? obstacle(`the linker knows it by that name, as \`extern (${linkage})\` at @`, declared) : undefined;
}

/** Why the declaration may not take the name. */
export function reservedNameReason(declared: Declared, name: string): Obstacle | undefined {
  const isProperty = declared.place === 'member' && PROPERTIES.has(name);
  if (name.startsWith('__')) return obstacle('names that begin with two underscores are reserved');
  if (!isProperty && !isCalledByCompiler(declared, name)) return undefined;
  return obstacle(`the language gives \`${name}\` a meaning of its own at @`, declared);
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

function protocolOf(word: string, { kind }: Declared, scope: Scope): string | undefined {
  const type = typeOfScope(scope);
  const has = (name: string): boolean =>
    declarationsOf(scope).names.has(name) || ownMembers(type, name, scope, 'any').length > 0;
  return PROTOCOLS.find(({ names, marks }) => {
    if (!names.includes(word)) return false;
    return marks.length === 0 ? kind !== 'variable' : marks.some(has);
  })?.title;
}

/** `path` ends in the declaration. Undefined if its name is none of the linker's business. */
function foreignLinkageOf(path: readonly Node[], { kind, place }: Declared): string | undefined {
  const node = path[path.length - 1];
  const attributes = path.flatMap((each, index) => [...labelsBefore(each, path[index - 1]), ...attributesOf(each)]);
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

function attributesOf(node: Node): readonly Attribute[] {
  return 'attributes' in node ? node.attributes : [];
}

/** The attributes of the labels such as `extern (C):` that precede a node among its siblings. */
function labelsBefore(node: Node, parent: Node | undefined): Attribute[] {
  return (parent ? childrenOf(parent) : []).flatMap((sibling) => {
    const isLabel = sibling.kind === 'attributeBlock' && sibling.members.length === 0 && sibling.end <= node.start;
    return isLabel ? sibling.attributes : [];
  });
}

const ENTRY_POINTS = new Set(['main', 'WinMain', 'wWinMain', 'DllMain']);
const PROPERTIES = new Set(['init', 'sizeof', 'alignof', 'mangleof', 'stringof', 'tupleof', 'offsetof', 'classinfo']);
const OPERATOR =
  /^(?:toHash|op(?:Apply(?:Reverse)?|Binary(?:Right)?|Call|Cast|Cmp|Dispatch|Dollar|Equals|PostMove|(?:Index|Slice)|(?:Index|Slice)?(?:Unary|Assign|OpAssign)))$/;

/** A type takes part if it has one of the `marks`. Without marks, every method of such a name does. */
const PROTOCOLS: readonly { title: string; names: readonly string[]; marks: readonly string[] }[] = [
  {
    title: 'a range',
    names: 'empty front back popFront popBack save length moveFront moveBack moveAt'.split(' '),
    marks: ['popFront', 'popBack'],
  },
  { title: 'an output range', names: ['put'], marks: [] },
  { title: 'formatting', names: ['toString'], marks: [] },
  { title: 'a random generator', names: ['isUniformRandom', 'min', 'max', 'seed'], marks: ['isUniformRandom'] },
  { title: 'a digest', names: ['start', 'finish', 'blockSize'], marks: ['put'] },
  {
    title: 'an allocator',
    names: `alignment allocate alignedAllocate allocateAll expand reallocate alignedReallocate owns deallocate
      deallocateAll resolveInternalPointer goodAllocSize empty instance`.split(/\s+/),
    marks: ['alignment'],
  },
];
