import type { Node } from 'jsonc-parser';
import { parseJson, propertiesOf, spanOf, type Property } from '../json-file';
import type { Fault } from '../problems';
import type { Tag, TagDocument } from './sdl';

/** A JSON recipe as the tags of the same recipe in SDL. Of its keys, only `known` and those that nest are kept. */
export function parseJsonRecipe(text: string, known: Shapes): TagDocument {
  const { root, fault } = parseJson(text);
  const reader: Reader = { known, faults: [] };
  if (!root)
    reader.faults.push({ span: { start: 0, end: 0 }, message: 'This recipe is empty. It needs at least a name.' });
  const tags = root && expect(reader, root, 'object', 'A recipe') ? tagsOf(reader, root, 0) : [];
  return { tags, faults: fault ? [fault] : reader.faults };
}

/** What each setting takes. Pairs are an object, whose keys and values become the tag's values in turn. */
type Shapes = Readonly<Record<string, 'string' | 'list' | 'pairs'>>;

interface Reader {
  readonly known: Shapes;
  readonly faults: Fault[];
}

/** A configuration of a subpackage. dub nests no deeper. */
const MAX_DEPTH = 2;
const NOUNS = { object: 'an object', array: 'a list', string: 'a string' };

function tagsOf(reader: Reader, object: Node, depth: number): Tag[] {
  return propertiesOf(object).flatMap(({ name: written, key, value }): Tag[] => {
    const [name, ...platform] = written.split('-');
    const label = `"${written}"`;
    const itemsOf = (type: 'object' | 'array'): boolean => expect(reader, value, type, label);
    if (name === 'dependencies') {
      return itemsOf('object') ? propertiesOf(value).flatMap((each) => dependencyOf(reader, each)) : [];
    }
    if (name === 'subConfigurations') {
      const pairs = itemsOf('object') ? propertiesOf(value) : [];
      return pairs.map((pair) => tag('subConfiguration', pair.key, [pair.name, String(pair.value.value)]));
    }
    if (name === 'configurations' || name === 'subPackages') {
      const items = depth < MAX_DEPTH && itemsOf('array') ? (value.children ?? []) : [];
      return items.flatMap((item) => nestedOf(reader, name.slice(0, -1), item, depth));
    }
    if (name === 'buildTypes') {
      const types = depth < MAX_DEPTH && itemsOf('object') ? propertiesOf(value) : [];
      return types.map((type) => ({
        ...tag('buildType', type.key, [type.name]),
        children: tagsOf(reader, type.value, MAX_DEPTH),
      }));
    }
    if (name === 'toolchainRequirements') return [{ ...tag(name, key, []), attributes: pairsOf(value) }];
    if (!Object.hasOwn(reader.known, name)) return [];
    const attributes = new Map([['platform', platform.join('-')]]);
    if (reader.known[name] === 'pairs') {
      return itemsOf('object') ? [{ ...tag(name, key, [...pairsOf(value)].flat()), attributes }] : [];
    }
    const isList = reader.known[name] === 'list';
    if (isList && !itemsOf('array')) return [];
    const strings = (isList ? (value.children ?? []) : [value]).filter((item) =>
      expect(reader, item, 'string', isList ? `Each item of ${label}` : label),
    );
    const values = strings.map((item) => String(item.value));
    return [{ ...tag(name, key, values), attributes }];
  });
}

function nestedOf(reader: Reader, name: string, item: Node, depth: number): Tag[] {
  if (name === 'subPackage' && item.type === 'string') return [tag(name, item, [String(item.value)])];
  if (!expect(reader, item, 'object', `A ${name}`)) return [];
  const children = tagsOf(reader, item, depth + 1);
  const title = name === 'configuration' ? children.find((child) => child.name === 'name') : undefined;
  return [{ ...tag(name, { ...item, length: 1 }, title?.values ?? []), children }];
}

function dependencyOf(reader: Reader, { name, key, value }: Property): Tag[] {
  const dependency = tag('dependency', key, [name]);
  if (value.type === 'string') return [{ ...dependency, attributes: new Map([['version', String(value.value)]]) }];
  if (value.type !== 'object') {
    const message = `The dependency "${name}" needs a version in quotes, or an object with "version" or "path".`;
    reader.faults.push({ span: spanOf(value), message });
    return [];
  }
  return [{ ...dependency, attributes: pairsOf(value) }];
}

function pairsOf(object: Node): Map<string, string> {
  return new Map(propertiesOf(object).map(({ name, value }) => [name, String(value.value)]));
}

function tag(name: string, node: Node, values: readonly string[]): Tag {
  return { name, span: spanOf(node), values, attributes: new Map(), children: [] };
}

function expect({ faults }: Reader, node: Node, type: keyof typeof NOUNS, subject: string): boolean {
  if (node.type !== type) faults.push({ span: spanOf(node), message: `${subject} must be ${NOUNS[type]}.` });
  return node.type === type;
}
