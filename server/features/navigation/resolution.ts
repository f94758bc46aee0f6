import { finish } from '../../files/work';
import { Expansion, fileOf, likeliest, meaningOfType, meaningsThroughInstances, placeToShow } from '../../semantic';
import { resolveIn, resolveThroughInstances, typeOfMeaning, type DSymbol, type DType } from '../../semantic';
import type { Meaning, Resolution, Scope } from '../../semantic';
import { distinctLocations, type Location } from '../../workspace/location';
import type { Workspace } from '../../workspace/workspace';
import { codeAtCursor, type CodeAtCursor } from './cursor';

/** What a name most likely refers to. Any of it may be a guess, so it is for showing only. */
export interface LikelyMeaning extends Pick<Resolution, 'span' | 'type'> {
  /** Its type; where that depends on a template parameter, those that it has in the instances. */
  readonly types: (maxExtent?: number) => DType[];
  /** Best first. */
  readonly symbols: readonly DSymbol[];
}

/** Undefined if there is no name at the cursor, or the file cannot be read. */
export function resolutionAt(workspace: Workspace, path: string, offset: number): LikelyMeaning | undefined {
  const code = codeAtCursor(workspace, path, offset);
  return code && resolutionOf(code);
}

export function resolutionOf({ instances, path, scope, spanOf }: CodeAtCursor): LikelyMeaning | undefined {
  const quoted = scope.source instanceof Expansion ? resolveIn(path, scope) : undefined;
  const resolution =
    !instances || quoted?.chosen().kind === 'found'
      ? quoted
      : finish(resolveThroughInstances(instances, fileOf(scope.source), path));
  if (!resolution) return undefined;
  const types = (maxExtent?: number): DType[] => {
    const own = resolution.type();
    if (own.kind !== 'unknown' || !instances) return [own];
    const typeIn = (each: Scope): Meaning => meaningOfType(resolveIn(path, each)?.type() ?? own);
    const meanings = finish(meaningsThroughInstances(instances, fileOf(scope.source), path, typeIn, maxExtent));
    return meanings.map(({ meaning }) => typeOfMeaning(meaning));
  };
  return { span: spanOf(resolution.span), type: resolution.type, types, symbols: likeliest(resolution.chosen()) };
}

export function locationOfSymbol(symbol: DSymbol): Location {
  const { path, start, end } = placeToShow(symbol);
  return { path, start, end };
}

/** Each place once: one mixin may declare several overloads. */
export function locationsOfSymbols(symbols: readonly DSymbol[]): Location[] {
  return distinctLocations(symbols.map(locationOfSymbol));
}
